#!/usr/bin/env bash
# Runs a command beside a one-node SLURM: slurm_node.sh STATE_FOLDER COMMAND...
# Start it as root under `unshare --net --mount --pid --fork --mount-proc`. The daemons then see only
# a loopback interface of their own, and end with the command.
set -euo pipefail
state=$1
shift
host=$(hostname -s)

ip link set lo up
# Without a second address, the resolver finds no IPv4 at all.
ip address add 127.0.0.2/8 dev lo
mkdir -p "$state"/{etc,spool,saved}
cat >"$state/etc/slurm.conf" <<CONF
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$state/munge.sock
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SlurmdParameters=config_overrides
ReturnToService=2
MinJobAge=43200
StateSaveLocation=$state/saved
SlurmdSpoolDir=$state/spool
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
SlurmctldLogFile=$state/slurmctld.log
SlurmdLogFile=$state/slurmd.log
JobCompType=jobcomp/filetxt
JobCompLoc=$state/jobs.txt
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000 State=UNKNOWN
PartitionName=main Nodes=ALL Default=YES MaxTime=INFINITE State=UP
CONF
# The executor plugin drops SLURM_CONF, so jobs must find the file in its usual place.
mount --bind "$state/etc" /etc/slurm

(umask 077 && head -c 1024 /dev/urandom >"$state/munge.key")
munged --force --key-file="$state/munge.key" --socket="$state/munge.sock" \
    --pid-file="$state/munge.pid" --log-file="$state/munge.log" --seed-file="$state/munge.seed"
slurmctld
slurmd
timeout 60 sh -c 'until sinfo --noheader --format=%T | grep -qx idle; do sleep 1; done'
"$@"
