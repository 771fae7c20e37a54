#!/usr/bin/env bash
# Serves the applications in a folder of event logs. See --help, or docs/monitoring.md.
set -euo pipefail
self=$(readlink -f -- "${BASH_SOURCE[0]}")
# shellcheck source=sbin/daemon.sh
. "${self%/*}/daemon.sh"

daemon_options "${SPARK_HISTORY_OPTS:-}"
start_daemon history-server dev.quickmatch.launcher.HistoryServerMain "${options[@]}" "$@"
