#!/usr/bin/env bash
# Usage: contrib/run.sh [FILE.prm [OPTION]...]
#
# Installs what is missing, builds pentaflow, solves a case (by default the
# valve) and draws it. Options go to the program.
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

# The file or an option may name the result folder, so ask the program's log.
log=$build/run.log
"$build/pentaflow" "$parameters" "${@:2}" | tee "$log"
results=$(sed -n 's/^Results: \(.*\)$/\1/p' "$log" | tail -n 1)
if [[ -n $results ]]; then
  "$root/contrib/plot.py" "$results"
fi
