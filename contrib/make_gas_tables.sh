#!/usr/bin/env bash
# Usage: contrib/make_gas_tables.sh
#
# Makes the named gases' tables anew, with a python3 on the path that has CoolProp.
# A checkpoint does not resume with another table than its own, so do this seldom.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

for pair in air=Air nitrogen=Nitrogen oxygen=Oxygen hydrogen=Hydrogen helium=Helium \
  argon=Argon methane=Methane carbon_dioxide=CarbonDioxide steam=Water; do
  python3 -B python/launch.py gas "${pair#*=}" --output "source/physics/tables/${pair%=*}.gas"
done
