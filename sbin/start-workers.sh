#!/usr/bin/env bash
# Starts a worker on each host of conf/workers, for the master that runs here or else at SPARK_MASTER_HOST.
set -euo pipefail
self=$(readlink -f -- "${BASH_SOURCE[0]}")
# shellcheck source=sbin/daemon.sh
. "${self%/*}/daemon.sh"

name_files master
url=spark://${SPARK_MASTER_HOST:-$HOSTNAME}:${SPARK_MASTER_PORT:-7077}
if is_running dev.quickmatch.launcher.StandaloneMain; then url=$(sed -n 's/^The master is at //p' "$log_file"); fi
on_workers start-worker.sh "$url"
