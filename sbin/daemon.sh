# shellcheck shell=bash
# Sourced by the scripts that start and stop a daemon. A user has one of each name for each SPARK_IDENT_STRING.

# shellcheck source=bin/common.sh
. "${BASH_SOURCE[0]%/*}/../bin/common.sh"

# Takes a daemon's name, and sets pid_file and log_file.
name_files() {
  local name=quickmatch-${SPARK_IDENT_STRING:-$(id -un)}-$1-$HOSTNAME
  pid_file=${SPARK_PID_DIR:-$WORK_FOLDER}/$name.pid
  log_file=${SPARK_LOG_DIR:-$WORK_FOLDER/logs}/$name.out
}

# Takes the main class, and sets pid. The number in an old file may be another process's by now.
is_running() {
  [[ -f $pid_file ]] && pid=$(<"$pid_file") && [[ $pid =~ ^[0-9]+$ && $(ps -ww -o args= -p "$pid") == *" $1"* ]]
}

# Takes the daemon's name, its main class, and the arguments of that. Returns once it has said where it is.
start_daemon() {
  local name=$1 main=$2
  shift 2
  ensure_built launcher
  prepare_driver "$@"
  if [[ -n ${SPARK_NO_DAEMONIZE+set} || " $* " =~ \ (--help|-h|--version)\  ]]; then exec "${DRIVER[@]}" "$main" "$@"; fi
  name_files "$name"
  if is_running "$main"; then fail "The $name is running already, as process $pid. Stop it first."; fi
  mkdir -p "${pid_file%/*}" "${log_file%/*}"
  if [[ -f $log_file ]]; then mv -f "$log_file" "$log_file.1"; fi
  : >"$log_file"
  nohup "${DRIVER[@]}" "$main" "$@" >>"$log_file" 2>&1 </dev/null &
  echo $! >"$pid_file"
  until grep -m 1 '^The .* is at ' "$log_file"; do
    if ! kill -0 $! 2>/dev/null; then
      rm -f "$pid_file"
      fail "$(<"$log_file")"
    fi
    sleep 0.1
  done
  echo "Its log is $log_file"
}

# Takes the daemon's name and its main class.
stop_daemon() {
  name_files "$1"
  if ! is_running "$2"; then
    echo "No $1 is running."
    return
  fi
  kill "$pid"
  local tries=300
  while is_running "$2"; do
    ((tries--)) || fail "The $1 has not ended in 30 s. It is process $pid."
    sleep 0.1
  done
  rm -f "$pid_file"
  echo "The $1 has stopped."
}
