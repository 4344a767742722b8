"""The command pentaflow-gas."""

import argparse
import re
from pathlib import Path

from ..commands import status_of
from .fitting import tabulate
from .fluid import Fluid
from .table_file import encoded


def write_table(name: str, file: Path) -> None:
    table = tabulate(Fluid(name))
    file.write_bytes(encoded(table, name))
    print(f"Wrote {file}, from {table.fluid.source}. Use it with\n")
    print(f"subsection Gas\n  set Table = {file}\nend")
    if not table.has_transport:
        print("\nCoolProp has no viscosity or conductivity for this fluid, so add your own.")


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="pentaflow-gas",
        description="Makes the table of a real gas for Gas/Table, with CoolProp.",
    )
    parser.add_argument(
        "fluid",
        metavar="FLUID",
        help="a name of CoolProp's, such as R134a, or a mixture by mole, "
        "such as 'Methane[0.9]&Ethane[0.1]'",
    )
    parser.add_argument("--output", metavar="FILE", type=Path, help="default: FLUID.gas")
    options = parser.parse_args()
    file = options.output or Path(re.sub(r"[^\w.-]+", "_", options.fluid).strip("_") + ".gas")
    return status_of(lambda: write_table(options.fluid, file))
