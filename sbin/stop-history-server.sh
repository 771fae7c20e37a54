#!/usr/bin/env bash
# Stops what start-history-server.sh has started.
set -euo pipefail
self=$(readlink -f -- "${BASH_SOURCE[0]}")
# shellcheck source=sbin/daemon.sh
. "${self%/*}/daemon.sh"

stop_daemon history-server dev.quickmatch.launcher.HistoryServerMain
