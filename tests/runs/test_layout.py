"""The parts of the source depend on each other in one direction, and the manual's links hold."""

import re
import unittest

from harness import ROOT
from installation import prefix


def includes_of(file):
    return re.findall(r'#include [<"](.*)[>"]', file.read_text())


class Layout(unittest.TestCase):
    def test_a_part_includes_only_parts_before_it(self):
        listed = re.search(r"foreach\(part ([^)]*)\)", (ROOT / "CMakeLists.txt").read_text())
        parts = listed[1].split()
        folders = [*ROOT.glob("source/*/"), *ROOT.glob("include/pentaflow/*/")]
        self.assertEqual({folder.name for folder in folders}, set(parts))
        for folder in folders:
            allowed = parts[: parts.index(folder.name) + 1]
            for file in folder.rglob("*.[ch]*"):
                for header in includes_of(file):
                    self.assertNotIn("..", header, file)
                    if header.startswith("pentaflow/"):
                        self.assertIn(header.split("/")[1], allowed, file)

    def test_links_of_the_manual_lead_somewhere(self):
        for page in [ROOT / "README.md", *ROOT.glob("doc/**/*.md")]:
            for target in re.findall(r"\]\((?!http)([^)# ]+)[)#]", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{target} in {page}")

    def test_installed_headers_need_only_each_other(self):
        headers = list(prefix().glob("include/pentaflow/*/*.h"))
        self.assertTrue(headers)
        for file in headers:
            for header in includes_of(file):
                is_standard = header.replace("_", "").isalpha()
                self.assertTrue(is_standard or (prefix() / "include" / header).exists(), file)
