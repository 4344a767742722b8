#!/usr/bin/env bash
# Usage: contrib/lint.sh
#
# Runs the quick linters on all files. The slow one is contrib/tidy.py.
set -euo pipefail
# shellcheck source=contrib/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

install_missing git clang-format flake8 mypy shellcheck python3-numpy
cd "$root"

# Runs the command in $1 on the project's files that match the other arguments.
status=0
lint() {
  local command
  read -ra command <<<"$1"
  echo "Running $1"
  git ls-files -z --cached --others --exclude-standard -- "${@:2}" |
    xargs -0 "${command[@]}" || status=1
}

lint 'clang-format --dry-run --Werror' '*.cc' '*.h'
lint 'shellcheck --external-sources' '*.sh' .ci/run
lint flake8 '*.py' contrib/benchmark
lint 'mypy --strict' '*.py' contrib/benchmark ':!tests'
exit "$status"
