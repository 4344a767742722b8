#!/usr/bin/env bash
# Usage: contrib/test.sh [CTEST OPTION]...
#
# Installs what is missing, builds everything and runs the tests. The long ones
# are left out unless a label is chosen: contrib/test.sh -L validation
set -euo pipefail
# shellcheck source=contrib/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

selection=(-LE validation)
for option; do
  case $option in
    -h | --help)
      sed -n '2,5s/^# \?//p' "$0"
      exit
      ;;
    -L* | --label-regex* | --label-exclude*) selection=() ;;
  esac
done

install_missing "${build_packages[@]}" \
  libgtest-dev libbenchmark-dev numdiff qemu-user python3-meshio python3-netcdf4 \
  git python3-pip python3-venv python3-wheel python3-selenium chromium chromium-driver
configure -DPENTAFLOW_TESTS=ON
build_target all
status=0
ctest --test-dir "$build" --output-on-failure --no-tests=error -j 2 \
  "${selection[@]}" "$@" || status=$?

# CTest counts a program as passed even if it has skipped some of its tests.
if skipped=$(grep -sE "\.\.\. skipped '|^\[  SKIPPED \] [^ ]+\$" \
  "$build/Testing/Temporary/LastTest.log" | sort -u); then
  printf '\nThese tests were skipped:\n%s\n' "$skipped"
fi
exit "$status"
