#!/usr/bin/env bash
# Serves the applications in a folder of event logs. See --help, or docs/monitoring.md.
set -euo pipefail
self=$(readlink -f -- "${BASH_SOURCE[0]}")
# shellcheck source=sbin/daemon.sh
. "${self%/*}/daemon.sh"

# Sites give the server its settings as Java properties.
options=(--conf "spark.driver.memory=${SPARK_DAEMON_MEMORY:-1g}")
java_options=
read -r -d '' -a words <<<"${SPARK_DAEMON_JAVA_OPTS:-} ${SPARK_HISTORY_OPTS:-}" || true
for word in ${words[@]+"${words[@]}"}; do
  if [[ $word =~ ^-D(spark|quickmatch)\. ]]; then options+=(--conf "${word#-D}"); else java_options+=" $word"; fi
done
# The defaults file is for jobs too, whose master and options are not the server's.
options+=(--conf spark.master=local --conf spark.submit.deployMode=client --conf "spark.driver.extraJavaOptions=$java_options")
start_daemon history-server dev.quickmatch.launcher.HistoryServerMain "${options[@]}" "$@"
