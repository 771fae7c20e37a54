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

# Takes Java options, in which sites give a daemon its settings too, and sets the array `options` for start_daemon.
daemon_options() {
  local word words java_options=
  options=(--conf "spark.driver.memory=${SPARK_DAEMON_MEMORY:-1g}")
  read -r -d '' -a words <<<"${SPARK_DAEMON_JAVA_OPTS:-} $1" || true
  for word in ${words[@]+"${words[@]}"}; do
    if [[ $word =~ ^-D(spark|quickmatch)\. ]]; then options+=(--conf "${word#-D}"); else java_options+=" $word"; fi
  done
  # The defaults file is for jobs too, whose master and options are not a daemon's.
  options+=(--conf spark.master=local --conf spark.submit.deployMode=client --conf "spark.driver.extraJavaOptions=$java_options")
}

# Takes a script's help, a list of FLAG=VARIABLE, and its arguments. Exports the variable of each flag that is given, adds
# --properties-file to `options`, and sets the array `operands` to the other words.
take_flags() {
  local usage=$1 flags=" ${2//$'\n'/ } --properties-file=- " flag value
  shift 2
  operands=()
  while (($#)); do
    flag=${1%%=*}
    if [[ $1 == --help ]]; then
      echo "$usage"
      exit
    elif [[ $1 != -* ]]; then
      operands+=("$1")
    elif [[ $flags =~ \ "$flag"=([A-Z_-]+)\  ]]; then
      value=${1#*=}
      if [[ $1 != *=* ]]; then
        (($# > 1)) || fail "$flag needs a value."
        value=$2
        shift
      fi
      if [[ $flag == --properties-file ]]; then options+=("$flag" "$value"); else export "${BASH_REMATCH[1]}=$value"; fi
    else
      fail "Unknown option $flag."$'\n'"$usage"
    fi
    shift
  done
}

# Takes the name of a script of this folder, and its arguments. Runs it on each host of the workers file, side by side.
on_workers() {
  local script=$QUICKMATCH_HOME/sbin/$1 file=${SPARK_WORKERS:-$SPARK_CONF_DIR/workers} hosts=localhost host ssh_options job jobs=() status=0
  shift
  if [[ -f $file || -n ${SPARK_WORKERS:-} ]]; then hosts=$(sed $'1s/^\xEF\xBB\xBF//; s/#.*//' "$file" | tr '\r' '\n'); fi
  read -r -a ssh_options <<<"${SPARK_SSH_OPTS:-}"
  set -f
  for host in $hosts; do
    if [[ $host == localhost || $host == 127.0.0.1 || $host == "$HOSTNAME" ]]; then
      "$script" "$@"
    else
      ssh ${ssh_options[@]+"${ssh_options[@]}"} -- "$host" "$(printf '%q ' env "SPARK_CONF_DIR=$SPARK_CONF_DIR" "$script" "$@")"
    fi </dev/null 2>&1 | while IFS= read -r line; do printf '%s: %s\n' "$host" "$line"; done &
    jobs+=($!)
  done
  set +f
  for job in ${jobs[@]+"${jobs[@]}"}; do wait "$job" || status=1; done
  return $status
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
  until grep -q '^The .* is at ' "$log_file"; do
    if ! kill -0 $! 2>/dev/null; then
      rm -f "$pid_file"
      fail "$(<"$log_file")"
    fi
    sleep 0.1
  done
  grep -E '^(The .* is at|Its) ' "$log_file"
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
