# shellcheck shell=bash
# Sourced by common.sh in the unpacked archive, to which nothing is written. checkout.sh has the same names.

WORK_FOLDER=${QUICKMATCH_HOME//[^[:alnum:]]/-}
WORK_FOLDER=${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/quickmatch/${WORK_FOLDER:1:200}

locate() {
  case $1 in
    launcher) MODULE_FOLDER=$QUICKMATCH_HOME/jars ;;
    examples) MODULE_FOLDER=$QUICKMATCH_HOME/examples ;;
    *) MODULE_FOLDER=$QUICKMATCH_HOME/jars/$1 ;;
  esac
  local IFS=: jars=("$MODULE_FOLDER"/*.jar)
  # shellcheck disable=SC2034 # The caller reads it.
  MODULE_CLASS_PATH="${jars[*]}"
}

ensure_built() { :; }
