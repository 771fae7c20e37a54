# shellcheck shell=bash
# Sourced by common.sh in a source checkout, which builds itself when it has changed. installed.sh has the same names.

# shellcheck disable=SC2034 # common.sh reads it.
WORK_FOLDER=$QUICKMATCH_HOME/target

# Sets MODULE_FOLDER, which holds quickmatch-MODULE.jar, and MODULE_CLASS_PATH. The module must be built.
locate() {
  MODULE_FOLDER=$QUICKMATCH_HOME/$1/target
  # shellcheck disable=SC2034 # The caller reads it.
  MODULE_CLASS_PATH=$MODULE_FOLDER/quickmatch-$1.jar:$(<"$MODULE_FOLDER/classpath.txt")
}

# Builds the named modules unless they are fresh. Afterwards MODULE/target/classpath.txt lists the jars that MODULE
# needs, without its own. Leaves standard input and output alone.
#
# That file's time is also the time of the module's last build, by us or by a plain `mvn package`. So a module's pom
# must write it in the package phase, with regenerateFile.
ensure_built() {
  is_fresh "$@" || with_lock build_if_stale "$@" || exit 1
}

is_fresh() {
  local module stamp jars jar folder sources
  for module; do
    stamp=$QUICKMATCH_HOME/$module/target/classpath.txt
    [[ -f $stamp ]] || return 1
    sources=("$QUICKMATCH_HOME/pom.xml" "$QUICKMATCH_HOME/$module/"{pom.xml,src/main})
    # A build for another Scala has the sources of the module that it is named after.
    if [[ $module == *-2.12 ]]; then sources+=("$QUICKMATCH_HOME/${module%-2.12}/src/main"); fi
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
  # Classes of an earlier build can get in the way, as when a Java source has become a Scala one.
  if ! run_maven "$modules" && ! { rm -rf ./*/target/{classes*,maven-status} && run_maven "$modules"; }; then
    cat target/build.log
    fail "The build failed; Maven's output is above."
  fi
  # A file that was saved while Maven ran must count as newer than this build.
  for module; do
    touch -c -r target/build.started "$module/target/classpath.txt"
  done
}

run_maven() {
  mvn -B -ntp package -Dmaven.test.skip -pl "${1// /,}" -am >target/build.log 2>&1 9>&-
}
