#!/usr/bin/env bash
# Stops the worker on each host of conf/workers, and then the master.
set -euo pipefail
self=$(readlink -f -- "${BASH_SOURCE[0]}")
# shellcheck source=sbin/daemon.sh
. "${self%/*}/daemon.sh"

status=0
on_workers stop-worker.sh || status=1
stop_daemon master dev.quickmatch.launcher.StandaloneMain
exit $status
