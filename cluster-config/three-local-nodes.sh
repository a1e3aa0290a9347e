#!/bin/sh
# Starts a cluster of three nodes on this machine, and stops them on Ctrl-C.
#   three-local-nodes.sh [DATA_FOLDER] [FIRST_PORT]
# ISLANDS names the tool, if it is not on the PATH.
set -eu

data=${1:-islands-nodes}
first=${2:-7701}
seeds=127.0.0.1:$first,127.0.0.1:$((first + 1)),127.0.0.1:$((first + 2))
nodes=

trap 'trap "" INT TERM; kill $nodes 2>/dev/null; wait; exit 0' INT TERM
mkdir -p "$data"
for port in "$first" $((first + 1)) $((first + 2)); do
    "${ISLANDS:-islands}" node --listen "127.0.0.1:$port" --seeds "$seeds" --data "$data/$port" 2>>"$data/$port.log" &
    nodes="$nodes $!"
    echo "Node 127.0.0.1:$port is process $!, and logs to $data/$port.log"
done

echo "Try: islands status --cluster $seeds"
wait
