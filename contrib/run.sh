#!/usr/bin/env bash
# Usage: contrib/run.sh [FILE.prm [OPTION]...]
#
# Installs what is missing, builds pentaflow, solves a case (by default the
# valve), draws it and writes its report. The options are those of pentaflow-run.
set -euo pipefail
# shellcheck source=contrib/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

if [[ ${1:-} == -h || ${1:-} == --help ]]; then
  sed -n '2,5s/^# \?//p' "$0"
  exit
fi
parameters=${1:-$root/parameter_files/valve.prm}
if [[ ! -f $parameters ]]; then
  echo "There is no parameter file $parameters." \
    "Examples are in $root/parameter_files." >&2
  exit 2
fi

install_missing "${build_packages[@]}"
if is_configured; then
  configure --no-warn-unused-cli
else
  configure -DPENTAFLOW_TESTS=OFF
fi
build_target program

exec "$build/pentaflow-run" "$parameters" "${@:2}"
