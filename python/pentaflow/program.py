"""Finds the compiled program, which pip does not install, and its examples."""

import json
import os
import shutil
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from urllib.parse import unquote, urlparse

from .errors import ProgramNotFound, ResultError

# The checkout, or share/pentaflow of an installation, unless pip has copied the package.
HOME = Path(__file__).resolve().parents[2]


def checkout_given_to_pip() -> Iterator[Path]:
    try:
        origin = metadata.distribution("pentaflow").read_text("direct_url.json")
    except metadata.PackageNotFoundError:
        return
    url = urlparse(json.loads(origin or "{}").get("url", ""))
    if url.scheme == "file":
        yield Path(unquote(url.path))


def usual_places() -> Iterator[str]:
    if (HOME / "parameter_files").is_dir():
        yield str(HOME / "build" / "pentaflow")
        yield str(HOME.parent.parent / "bin" / "pentaflow")
    yield "pentaflow"
    for checkout in checkout_given_to_pip():
        yield str(checkout / "build" / "pentaflow")


def find_program() -> Path:
    """The one in the variable PENTAFLOW, else beside this package, else on the PATH.

    The last resort is the `build` folder of the checkout that pip installed from.
    """
    if named := os.environ.get("PENTAFLOW"):
        if found := shutil.which(os.path.expanduser(named)):
            return Path(found).absolute()
        raise ProgramNotFound(
            f"The variable PENTAFLOW names '{named}', which is no program. "
            "Let it name the file build/pentaflow or bin/pentaflow, or unset it."
        )
    for place in usual_places():
        if found := shutil.which(place):
            return Path(found).absolute()
    raise ProgramNotFound(
        "The program pentaflow is not on the PATH. It is written in C++, and pip does not "
        "build it. Run contrib/run.sh in a checkout of pentaflow, which builds "
        "build/pentaflow, or install it as doc/guide/installation.md says. Then put its "
        "folder on the PATH, or its path in the variable PENTAFLOW."
    )


def examples() -> Path:
    """The folder of the parameter files that come with the program."""
    top = find_program().resolve().parents[1]
    for home in top / "share" / "pentaflow", top, HOME:
        if (home / "parameter_files").is_dir():
            return home / "parameter_files"
    raise ResultError(f"There is no folder parameter_files in {top} or its share/pentaflow.")
