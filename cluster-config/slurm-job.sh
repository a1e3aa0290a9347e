#!/bin/bash
# One run on a Slurm allocation, with a node on each machine. A job that is requeued, or submitted again, resumes the run.
#   sbatch --nodes=8 --exclusive --time=24:00:00 slurm-job.sh JOB.yaml OUT [more options of 'islands run']
# All machines must see the tool and OUT. ISLANDS names the tool, if it is not on the PATH. ISLANDS_WORKERS is the number of
# evaluations at once on each machine, by default its allocated cores. ISLANDS_PORT is the nodes' port.
#SBATCH --job-name=islands
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

usage='Usage: sbatch slurm-job.sh JOB.yaml OUT'
job=${1:?$usage}
out=$(realpath -m "${2:?$usage}")
shift 2
islands=${ISLANDS:-islands}
port=${ISLANDS_PORT:-$((20000 + SLURM_JOB_ID % 10000))}

# The nodes' folders go by number, not by machine, so the next allocation finds them wherever it is.
nodes=$out.nodes
mkdir -p "$nodes"
[[ -f $nodes/certs/member.key ]] || "$islands" certs "$nodes/certs" >/dev/null

addresses=()
for machine in $(scontrol show hostnames "$SLURM_JOB_NODELIST"); do
    addresses+=("$(scontrol show node "$machine" | sed -n 's/.*NodeAddr=\([^ ]*\).*/\1/p'):$port")
done
seeds=${addresses[0]}
((${#addresses[@]} < 3)) || seeds+=,${addresses[1]},${addresses[2]}
cluster=(--cluster "$seeds" --certs "$nodes/certs")

start_node() {
    local islands=$1 nodes=$2 seeds=$3 addresses=("${@:4}")
    local address=${addresses[SLURM_NODEID]}

    # On its own machine a name may stand for a loopback address.
    local listen=0.0.0.0:${address##*:}
    [[ ! $address =~ ^[0-9.:]+$ ]] || listen=$address
    exec "$islands" node --listen "$listen" --advertise "$address" --seeds "$seeds" --certs "$nodes/certs" \
        --data "$nodes/$SLURM_NODEID" --workers "${ISLANDS_WORKERS:-$SLURM_CPUS_ON_NODE}" 2>>"$nodes/$SLURM_NODEID.log"
}

srun --ntasks="${#addresses[@]}" --ntasks-per-node=1 --whole --cpu-bind=none --no-kill --kill-on-bad-exit=0 --wait=0 --quiet \
    bash -c "$(declare -f start_node); start_node \"\$@\"" node "$islands" "$nodes" "$seeds" "${addresses[@]}" &
step=$!

until "$islands" status "${cluster[@]}" >/dev/null 2>"$nodes/status.log"; do
    if ((SECONDS > 300)) || ! kill -0 "$step" 2>/dev/null; then
        tail -n 3 "$nodes"/*.log >&2
        exit 1
    fi

    sleep 1
done

status=0
if [[ -f $out/run.db ]]; then
    "$islands" resume "$out" "${cluster[@]}" || status=$?
else
    "$islands" run "$job" --out "$out" "${cluster[@]}" "$@" || status=$?
fi

scancel --signal=TERM "$SLURM_JOB_ID" || true
wait "$step" || true

# OUT now holds the whole run.
((status != 0)) || rm -rf "$nodes"
exit "$status"
