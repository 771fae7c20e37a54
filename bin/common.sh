# shellcheck shell=bash
# Sourced by every script. Loads spark-env.sh, sets QUICKMATCH_HOME and JAVA, and builds a checkout when it changes.
# It runs before every job, so the path on which nothing changed starts as few processes as it can.

fail() {
  printf '%s\n' "$*" >&2
  exit 1
}

QUICKMATCH_HOME=$(CDPATH='' cd -P -- "${BASH_SOURCE[0]%common.sh}.." && pwd)
export QUICKMATCH_HOME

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
# main class. The launcher must be built.
prepare_driver() {
  local engine word answer=() class_path
  engine=$QUICKMATCH_HOME/launcher/target/quickmatch-launcher.jar:$(<"$QUICKMATCH_HOME/launcher/target/classpath.txt")

  # DriverJvm.main describes the answer.
  while IFS= read -r -d '' word; do
    answer+=("$word")
  done < <(exec "$JAVA" -Xmx64m -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:-UsePerfData \
    -cp "$engine" dev.quickmatch.launcher.DriverJvm "$@" </dev/null)
  case ${answer[1]:-} in
    ok) ;;
    error) fail "${answer[2]}" ;;
    *) fail "${word:+$word$'\n'}$JAVA could not start the launcher, which needs Java 17 or later." ;;
  esac

  class_path=${answer[2]:+${answer[2]}:}$engine:$SPARK_CONF_DIR
  class_path+=${HADOOP_CONF_DIR:+:$HADOOP_CONF_DIR}${YARN_CONF_DIR:+:$YARN_CONF_DIR}
  # shellcheck disable=SC2034 # The caller reads it.
  DRIVER=("$JAVA" "${answer[@]:3}" -cp "$class_path")
}

# Builds the named modules unless they are fresh. Afterwards MODULE/target/classpath.txt lists the jars that MODULE
# needs, without its own. Leaves standard input and output alone.
#
# That file's time is also the time of the module's last build, by us or by a plain `mvn package`. So a module's pom
# must write it in the package phase, with regenerateFile.
ensure_built() {
  is_fresh "$@" || with_build_lock build_if_stale "$@" || exit 1
}

is_fresh() {
  local module stamp jars jar folder sources
  for module; do
    stamp=$QUICKMATCH_HOME/$module/target/classpath.txt
    [[ -f $stamp ]] || return 1
    sources=("$QUICKMATCH_HOME/pom.xml" "$QUICKMATCH_HOME/$module/"{pom.xml,src/main})
    IFS=: read -r -a jars <"$stamp" || true
    for jar in ${jars[@]+"${jars[@]}"}; do
      [[ -e $jar ]] || return 1
      if [[ $jar == */target/* && ${jar%/*} == */target ]]; then
        folder=${jar%/target/*}
        # A copied checkout still lists the original's jars.
        [[ $folder/.. -ef $QUICKMATCH_HOME ]] || return 1
        sources+=("$folder/"{pom.xml,src/main})
      fi
    done
    # Folders count too: deleting a file changes its folder's time.
    [[ -z $(find "${sources[@]}" -newer "$stamp" -print -quit 2>/dev/null) ]] || return 1
  done
}

# Runs a command in a subshell that holds the checkout's lock. The system releases it however the subshell ends.
with_build_lock() {
  mkdir -p "$QUICKMATCH_HOME/target" || return
  (
    if command -v flock >/dev/null; then flock 9; else perl -e 'flock STDIN, 2' <&9; fi
    "$@"
  ) 9>>"$QUICKMATCH_HOME/target/build.lock" </dev/null >&2
}

build_if_stale() {
  is_fresh "$@" && return
  command -v mvn >/dev/null || fail "Quickmatch must be built first, and Maven (mvn) is not on PATH."
  local modules="$*" module jar
  echo "Building Quickmatch (${modules// /, }) with Maven. This happens on first use and after a source change."
  cd "$QUICKMATCH_HOME" || return

  # Maven rewrites a jar in place. Give it a copy, so that running JVMs keep the file that they opened.
  for jar in */target/*.jar; do
    if [[ -f $jar ]]; then cp -p "$jar" "$jar.copy" && mv -f "$jar.copy" "$jar"; fi
  done

  touch target/build.started
  if ! mvn -B -ntp package -Dmaven.test.skip -pl "${modules// /,}" -am >target/build.log 2>&1 9>&-; then
    cat target/build.log
    fail "The build failed; Maven's output is above."
  fi
  # A file that was saved while Maven ran must count as newer than this build.
  for module; do
    touch -c -r target/build.started "$module/target/classpath.txt"
  done
}
