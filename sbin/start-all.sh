#!/usr/bin/env bash
# Starts a master here unless one runs, with the options of start-master.sh, and a worker on each host of conf/workers.
set -euo pipefail
self=$(readlink -f -- "${BASH_SOURCE[0]}")
# shellcheck source=sbin/daemon.sh
. "${self%/*}/daemon.sh"

if [[ " $* " == *" --help "* ]]; then exec "${self%/*}/start-master.sh" --help; fi
name_files master
is_running dev.quickmatch.launcher.StandaloneMain || "${self%/*}/start-master.sh" "$@"
exec "${self%/*}/start-workers.sh"
