# A slow objective that logs when each call begins and ends. Outside a chaos node it answers at once.
#   objective.sh FOLDER SEED
while read -r point; do
    if [ -n "${CHAOS_NODE:-}" ]; then
        call="$CHAOS_NODE $ISLANDS_SCRATCH $2 $point"
        echo "$(date +%s.%N) began $call" >>"$1/calls.log"
        if [ -e "$1/broken-$CHAOS_NODE" ]; then
            echo "$(date +%s.%N) failed $call" >>"$1/calls.log"
            echo "The licence server does not answer." >&2
            exit 3
        fi

        if [ -e "$1/slow-$CHAOS_NODE" ]; then sleep 5; else sleep 0.6; fi
        echo "$(date +%s.%N) answered $call" >>"$1/calls.log"
    fi

    echo "$point" | awk '{ printf "%.17g\n", ($1 - 1) ^ 2 + ($2 + 2) ^ 2 + $3 ^ 2 }'
done
