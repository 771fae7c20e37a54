#!/usr/bin/env bash
# For workers only: starts an executor. The first argument is a file that describes its JVM as if that were a driver's.
set -euo pipefail
# shellcheck source=bin/common.sh
. "${BASH_SOURCE[0]%/*}/../bin/common.sh"

prepare_driver --properties-file "$1"
for variable in "${!QUICKMATCH_LATE_@}"; do
  export "${variable#QUICKMATCH_LATE_}=${!variable}"
  unset "$variable"
done
exec "${DRIVER[@]}" dev.quickmatch.standalone.StandaloneExecutor "$@"
