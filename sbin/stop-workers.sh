#!/usr/bin/env bash
# Stops the worker on each host of conf/workers.
set -euo pipefail
self=$(readlink -f -- "${BASH_SOURCE[0]}")
# shellcheck source=sbin/daemon.sh
. "${self%/*}/daemon.sh"

on_workers stop-worker.sh
