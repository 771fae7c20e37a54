#!/usr/bin/env bash
# Stops what start-master.sh has started. Applications carry on with the executors that they have.
set -euo pipefail
self=$(readlink -f -- "${BASH_SOURCE[0]}")
# shellcheck source=sbin/daemon.sh
. "${self%/*}/daemon.sh"

stop_daemon master dev.quickmatch.launcher.StandaloneMain
