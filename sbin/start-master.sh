#!/usr/bin/env bash
# Starts a standalone cluster's master. See --help, or docs/standalone.md.
set -euo pipefail
self=$(readlink -f -- "${BASH_SOURCE[0]}")
# shellcheck source=sbin/daemon.sh
. "${self%/*}/daemon.sh"

usage="Usage: start-master.sh [OPTIONS]
  -h, --host HOST          The name to listen on (SPARK_MASTER_HOST). Default: this machine's.
  -p, --port PORT          The port for workers and drivers (SPARK_MASTER_PORT). Default: 7077.
  --webui-port PORT        The port of its page (SPARK_MASTER_WEBUI_PORT). Default: 8080.
  --properties-file FILE   Settings to read in place of conf/spark-defaults.conf."

daemon_options "${SPARK_MASTER_OPTS:-}"
take_flags "$usage" '--host=SPARK_MASTER_HOST -h=SPARK_MASTER_HOST --ip=SPARK_MASTER_HOST -i=SPARK_MASTER_HOST
  --port=SPARK_MASTER_PORT -p=SPARK_MASTER_PORT --webui-port=SPARK_MASTER_WEBUI_PORT' "$@"
((${#operands[@]} == 0)) || fail "$usage"
start_daemon master dev.quickmatch.launcher.StandaloneMain "${options[@]}"
