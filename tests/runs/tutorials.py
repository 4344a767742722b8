"""Follows a tutorial as a new user does: with an installation, and outside the checkout."""

import os
import re
import subprocess
import sys
import textwrap
import unittest
from pathlib import Path

from harness import ROOT, scratch_folder
from installation import prefix
from PIL import Image

PAGES = ROOT / "doc" / "tutorials"
# An indented block, and the line of prose before it.
BLOCK = re.compile(r"^(\S.*)\n\n((?:    .*\n|\n+(?=    ))+)", re.MULTILINE)
COMMAND = re.compile(r"(pentaflow|pentaflow-\w+|~/\S+|mpirun|python3|export|cp|cd|cmake) ")
FAILS = "# ends with status "


def script_of(text):
    """Its commands, and those that write the files which it says to save."""
    lines = []
    for before, block in BLOCK.findall(text):
        block = textwrap.dedent(block)
        if saved := re.search(r"[Ss]ave (?:this|it) as `(.*?)`", before):
            lines.append(f"cat > {saved[1]} <<'END OF FILE'\n{block}END OF FILE\n")
        elif COMMAND.match(block):
            lines.append(re.sub(rf"{FAILS}(\d)", r"&& exit 1; [ $? = \1 ]", block))
    return "".join(lines)


def follow(page, only_the_start=False):
    """Returns the working folder. The start of a page ends at its first picture."""
    text = (PAGES / f"{page}.md").read_text()
    text = text[: text.index("\n![")] if only_the_start else text
    script = script_of(text)
    assert script, f"{page} has no commands"

    home = scratch_folder()
    (home / "pentaflow").symlink_to(prefix())
    environment = {k: v for k, v in os.environ.items() if k not in ("PENTAFLOW", "PYTHONPATH")}
    environment |= {"HOME": str(home), "MPLCONFIGDIR": str(Path.home() / ".cache/matplotlib")}
    environment["PATH"] = f"{Path(sys.executable).parent}:{environment['PATH']}"
    setup = script_of((PAGES / "setup.md").read_text().partition("## In a checkout")[0])
    done = subprocess.run(
        ["bash", "-exc", setup + script], cwd=home, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, f"{page}\n{done.stdout[-2000:]}\n{done.stderr[-3000:]}"

    work = home / "tutorials"
    for name in re.findall(r"`(output/\S+|\w+\.png)`", text):
        assert list(work.glob(f"**/{name}")), f"{page} has not written {name}"
    return work


class TutorialTest(unittest.TestCase):
    def assert_drawn(self, file):
        with Image.open(file) as picture:
            self.assertGreater(len(picture.convert("RGB").getcolors(1 << 24)), 100, file)
