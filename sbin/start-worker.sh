#!/usr/bin/env bash
# Starts a worker of a standalone cluster on this machine. See --help, or docs/standalone.md.
set -euo pipefail
self=$(readlink -f -- "${BASH_SOURCE[0]}")
# shellcheck source=sbin/daemon.sh
. "${self%/*}/daemon.sh"

usage="Usage: start-worker.sh spark://HOST:PORT [OPTIONS]
  -c, --cores N            The cores to offer (SPARK_WORKER_CORES). Default: all.
  -m, --memory SIZE        The sum of the heaps to offer (SPARK_WORKER_MEMORY). Default: all memory but 1g.
  -d, --work-dir FOLDER    For logs and working folders (SPARK_WORKER_DIR). Default: $WORK_FOLDER/work.
  -h, --host HOST          The name that executors listen on (SPARK_LOCAL_HOSTNAME, SPARK_LOCAL_IP).
                           Default: this machine's, on the route to the master.
  --properties-file FILE   Settings to read in place of conf/spark-defaults.conf.
  -p, --port, --webui-port Have no effect: a worker listens on no port, and the master's page has its logs.
SPARK_WORKER_INSTANCES starts several."

daemon_options "${SPARK_WORKER_OPTS:-}"
take_flags "$usage" '--cores=SPARK_WORKER_CORES -c=SPARK_WORKER_CORES --memory=SPARK_WORKER_MEMORY -m=SPARK_WORKER_MEMORY
  --work-dir=SPARK_WORKER_DIR -d=SPARK_WORKER_DIR --host=SPARK_LOCAL_HOSTNAME -h=SPARK_LOCAL_HOSTNAME
  --ip=SPARK_LOCAL_HOSTNAME -i=SPARK_LOCAL_HOSTNAME --port=SPARK_WORKER_PORT -p=SPARK_WORKER_PORT
  --webui-port=SPARK_WORKER_WEBUI_PORT' "$@"
((${#operands[@]} == 1)) || fail "$usage"
export SPARK_WORKER_DIR=${SPARK_WORKER_DIR:-$WORK_FOLDER/work}
for instance in $(seq "${SPARK_WORKER_INSTANCES:-1}"); do
  start_daemon "worker-$instance" dev.quickmatch.launcher.StandaloneMain "${options[@]}" "${operands[0]}"
done
