# shellcheck shell=bash
# Sourced by every script. Loads spark-env.sh, sets QUICKMATCH_HOME and JAVA, and prepares the driver's JVM.
# It runs before every job, so the path on which nothing changed starts as few processes as it can.

fail() {
  printf '%s\n' "$*" >&2
  exit 1
}

QUICKMATCH_HOME=$(CDPATH='' cd -P -- "${BASH_SOURCE[0]%common.sh}.." && pwd)
export QUICKMATCH_HOME
[[ $QUICKMATCH_HOME != *:* ]] || fail "Java cannot load from $QUICKMATCH_HOME, which has a colon. Move or rename it."

if [[ -d $QUICKMATCH_HOME/jars ]]; then
  # shellcheck source=bin/installed.sh
  . "$QUICKMATCH_HOME/bin/installed.sh"
else
  # shellcheck source=bin/checkout.sh
  . "$QUICKMATCH_HOME/bin/checkout.sh"
fi

export SPARK_CONF_DIR=${SPARK_CONF_DIR:-$QUICKMATCH_HOME/conf}
if [[ -f $SPARK_CONF_DIR/spark-env.sh ]]; then
  # The file is the user's: it exports what it assigns, and need not be written for our strict options.
  set -a +eu
  # shellcheck source=/dev/null
  . "$SPARK_CONF_DIR/spark-env.sh"
  set +a -eu
fi

if [[ -n ${JAVA_HOME:-} ]]; then
  JAVA=$JAVA_HOME/bin/java
  [[ -x $JAVA ]] || fail "JAVA_HOME is $JAVA_HOME, which has no bin/java. Point it at Java 17 or later."
else
  JAVA=$(command -v java) || fail "Java was not found. Install Java 17 or later, and put it on PATH or set JAVA_HOME."
fi

# Without a locale, as under cron and in containers, Java mangles arguments and file names that are not ASCII.
if [[ $OSTYPE == linux* && -z ${LC_ALL:-} && ${LC_CTYPE:-${LANG:-C}} =~ ^(C|POSIX)$ ]]; then
  { export LC_CTYPE=C.UTF-8; } 2>/dev/null
fi

# Takes the arguments of spark-submit, and sets the array DRIVER to the command of the JVM that they ask for, up to its
# main class, and DRIVER_SCALA and SHELL_LANGUAGE to what they choose. The launcher must be built.
prepare_driver() {
  local engine archive sharing answer class_path module
  locate launcher
  engine=$MODULE_CLASS_PATH
  share_classes ''

  ask_launcher "$sharing" -cp "$engine" dev.quickmatch.launcher.DriverJvm "$@"
  if [[ -z ${answer[1]:-} && -s $archive ]]; then
    # An archive that was cut short, as by a power failure, crashes the JVM.
    rm -f "$archive"
    sharing=-Xshare:auto
    ask_launcher -cp "$engine" dev.quickmatch.launcher.DriverJvm "$@"
  fi
  case ${answer[1]:-} in
    ok) ;;
    error) fail "${answer[2]}" ;;
    *) fail "$JAVA could not start the launcher, which needs Java 17 or later." ;;
  esac

  if [[ -n ${answer[3]} ]]; then export LD_LIBRARY_PATH=${answer[3]}${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}; fi
  local native=${HADOOP_COMMON_HOME:-${HADOOP_HOME:-/nonexistent}}/lib/native
  if [[ -n ${answer[5]} && -d $native ]]; then export LD_LIBRARY_PATH=${LD_LIBRARY_PATH:+$LD_LIBRARY_PATH:}$native; fi
  for module in ${answer[4]}; do
    ensure_built "$module"
    locate "$module"
    case $module in
      packages) export QUICKMATCH_PACKAGES_CLASS_PATH=$MODULE_CLASS_PATH ;;
      python) export QUICKMATCH_PYTHON_CLASS_PATH=$MODULE_CLASS_PATH ;;
    esac
  done

  # shellcheck disable=SC2034 # spark-shell reads it.
  DRIVER_SCALA=${answer[6]} SHELL_LANGUAGE=${answer[7]}
  if [[ $DRIVER_SCALA != 2.13 ]]; then use_scala "$DRIVER_SCALA"; fi

  # The archive serves only a class path that begins with the engine's, so the folders come last.
  class_path=${answer[2]:+${answer[2]}:}$engine:$SPARK_CONF_DIR
  class_path+=${HADOOP_CONF_DIR:+:$HADOOP_CONF_DIR}${YARN_CONF_DIR:+:$YARN_CONF_DIR}${answer[5]:+:${answer[5]}}
  # Hadoop's folder and jars have a log4j.properties too, which is meant for its daemons or tests.
  local logging=log4j.properties ignore=false
  if [[ ! -f $SPARK_CONF_DIR/$logging && (-f ${HADOOP_CONF_DIR:-}/$logging || -f ${YARN_CONF_DIR:-}/$logging ||
    (-n ${answer[5]} && -z ${answer[2]})) ]]; then
    ignore=true
  fi
  # Newer Javas log as an error whatever part of an archive they cannot use.
  # shellcheck disable=SC2034 # The caller reads it.
  DRIVER=("$JAVA" "$sharing" "-Ddev.quickmatch.ignoreLog4j1=$ignore" "${answer[@]:8}" '-Xlog:cds*=off:stderr' -cp "$class_path")
}

# Sets `archive` and the JVM option `sharing`, for the class path `engine`. Takes a word that tells its archive from others.
# There is one class-data-sharing archive for each Java. It only saves time: a JVM ignores one that does not match.
share_classes() {
  archive=$WORK_FOLDER/classes$1${JAVA//[^[:alnum:]]/-}.jsa
  if ! is_archive_fresh "$archive" "$engine" && mkdir -p "$WORK_FOLDER" 2>/dev/null && [[ -w $WORK_FOLDER ]]; then
    with_lock archive_if_stale "$archive" "$engine" || true
  fi
  sharing=-Xshare:auto
  if [[ -s $archive ]]; then sharing=-XX:SharedArchiveFile=$archive; fi
}

# Replaces the API and the Scala libraries in `engine` by those of the given version of Scala.
use_scala() {
  local jar jars
  IFS=: read -r -a jars <<<"$engine"
  ensure_built "rdd-core-$1"
  locate "rdd-core-$1"
  engine=
  for jar in "${jars[@]}"; do
    case ${jar##*/} in
      rdd-core-*) engine+=$MODULE_CLASS_PATH: ;;
      scala-library-* | scala-reflect-* | *_2.13-*) ;;
      *) engine+=$jar: ;;
    esac
  done
  engine=${engine%:}
  share_classes "-$1"
}

# Runs a short-lived JVM and sets the array `answer` to its words, which DriverJvm.main describes.
ask_launcher() {
  local word
  answer=()
  while IFS= read -r -d '' word; do
    answer+=("$word")
  done < <(exec "$JAVA" -Xmx64m -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:-UsePerfData -Xlog:disable \
    -XX:+SuppressFatalErrorMessage -XX:+DisplayVMOutputToStderr "$@" </dev/null)
}

# Takes the archive and its class path. ARCHIVE.java has the time of the Java that wrote it.
is_archive_fresh() {
  local file files
  [[ -f $1 && -f $1.java && ! $JAVA -nt $1.java && ! $JAVA -ot $1.java ]] || return 1
  IFS=: read -r -a files <<<"$2"
  for file in "${files[@]}" "$MODULE_FOLDER/classpath.txt"; do
    [[ ! $file -nt $1 ]] || return 1
  done
}

# A failure leaves an empty archive, so that the next job does not try again, and its reason in training.log.
archive_if_stale() {
  is_archive_fresh "$@" && return
  rm -f "$1.new"
  HADOOP_CONF_DIR='' YARN_CONF_DIR='' "$JAVA" -Xmx256m -XX:+UseParallelGC -XX:TieredStopAtLevel=1 \
    "-XX:ArchiveClassesAtExit=$1.new" -cp "$2" dev.quickmatch.launcher.SparkSubmit --master 'local[2]' \
    --properties-file /dev/null --class dev.quickmatch.launcher.ClassArchiveTraining "${2%%:*}" \
    >"${1%/*}/training.log" 2>&1 || rm -f "$1.new"
  touch "$1.new" && mv -f "$1.new" "$1" && touch -r "$JAVA" "$1.java"
}

# Runs a command in a subshell that holds the lock of WORK_FOLDER. The system releases it however the subshell ends.
with_lock() {
  mkdir -p "$WORK_FOLDER" || return
  (
    if command -v flock >/dev/null; then flock 9; else perl -e 'flock STDIN, 2' <&9; fi
    "$@"
  ) 9>>"$WORK_FOLDER/lock" </dev/null >&2
}
