#!/usr/bin/env bash
# Opt-in: runs examples/sweep.sbatch on a private one-node Slurm and compares with a local sweep.
# It needs root, and installs slurm-wlm. The cluster lives in its own network namespace, which has only loopback.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

if [[ ${1:-} != --inside ]]; then
    # shellcheck source=scripts/packages.sh
    source "$root/scripts/packages.sh"
    install_packages slurm-wlm munge iproute2
    "$root/run" --version
    exec unshare --net "$0" --inside
fi

work=$(mktemp -d)
chmod 755 "$work"
daemons=()
finish() {
    local status=$?
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    ((status == 0)) || tail -n 20 "$work"/*.log >&2
    rm -rf "$work"
}
trap finish EXIT
cd "$work"
mkdir state spool
ip link set lo up
# getaddrinfo's AI_ADDRCONFIG takes 127.0.0.1 alone as no sign of IPv4.
ip address add 127.0.0.2/8 dev lo

host=$(hostname -s)
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=aoi
SlurmctldHost=$host(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=ALL Default=YES State=UP
CONF

mungekey --create --keyfile="$work/munge.key"
munged --foreground --key-file="$work/munge.key" --socket="$work/munge.socket" \
    --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" &>munged.log &
daemons+=($!)
timeout 20 bash -c 'until [[ -S munge.socket ]]; do sleep 0.1; done'
slurmctld -D &>slurmctld.log &
daemons+=($!)
slurmd -D &>slurmd.log &
daemons+=($!)
timeout 60 bash -c 'until sinfo --noheader --format=%t 2>/dev/null | grep -qx idle; do sleep 0.5; done'

sweep=("$root/build/aoi-game" sweep "--mac=learner,aloha" --nodes=2:6 --runs=4)
timeout 300 sbatch --wait --array=0-3 "$root/examples/sweep.sbatch" "${sweep[@]}" --out=cluster
"${sweep[@]}" --out=local >/dev/null
grep -h -e Shard -e Report aoi-game-*.log
cmp cluster/sweep.csv local/sweep.csv
cmp cluster/runs.csv local/runs.csv
echo "The job array gave the same tables as a local sweep."
