# shellcheck shell=bash
# Sourced by every script. Sets QUICKMATCH_HOME and JAVA, and builds a checkout when its sources change.
# It runs before every job, so the path on which nothing changed starts as few processes as it can.

fail() {
  printf '%s\n' "$*" >&2
  exit 1
}

QUICKMATCH_HOME=$(CDPATH='' cd -P -- "${BASH_SOURCE[0]%common.sh}.." && pwd)
export QUICKMATCH_HOME

# Sets JAVA. Call it again after a change to JAVA_HOME.
find_java() {
  if [[ -n ${JAVA_HOME:-} ]]; then
    JAVA=$JAVA_HOME/bin/java
    [[ -x $JAVA ]] || fail "JAVA_HOME is $JAVA_HOME, which has no bin/java. Point it at Java 17 or later."
  else
    JAVA=$(command -v java) || fail "Java was not found. Install Java 17 or later, and put it on PATH or set JAVA_HOME."
  fi
}
find_java

# Without a locale, as under cron and in containers, Java mangles arguments and file names that are not ASCII.
if [[ $OSTYPE == linux* && -z ${LC_ALL:-} && ${LC_CTYPE:-${LANG:-C}} =~ ^(C|POSIX)$ ]]; then
  { export LC_CTYPE=C.UTF-8; } 2>/dev/null
fi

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
