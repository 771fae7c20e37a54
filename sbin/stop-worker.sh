#!/usr/bin/env bash
# Stops what start-worker.sh has started. Executors get a moment to hand their data over.
set -euo pipefail
self=$(readlink -f -- "${BASH_SOURCE[0]}")
# shellcheck source=sbin/daemon.sh
. "${self%/*}/daemon.sh"

for instance in $(seq "${SPARK_WORKER_INSTANCES:-1}"); do
  stop_daemon "worker-$instance" dev.quickmatch.launcher.StandaloneMain
done
