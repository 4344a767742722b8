"""The source has the layout of doc/developer/architecture.md, and the manual's links hold."""

import ast
import graphlib
import re
import unittest

from harness import ROOT
from installation import prefix


def includes_of(file):
    return re.findall(r'#include [<"](.*)[>"]', file.read_text())


def files_of(*parts):
    folders = [ROOT / top / part for part in parts for top in ("source", "include/pentaflow")]
    return [file for folder in folders for file in folder.rglob("*.[ch]*")]


def modules_imported_by(file):
    """The package's own, also those that are imported late or only for their types."""
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.ImportFrom) and node.level > 0:
            for name in [node.module] if node.module else [each.name for each in node.names]:
                path = file.parents[node.level - 1].joinpath(*name.split("."))
                yield path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


PARTS = re.search(r"foreach\(part ([^)]*)\)", (ROOT / "CMakeLists.txt").read_text())[1].split()
UNITS = (ROOT / "cmake/units.cmake").read_text()
LARGE_FOLDERS = re.search(r"set\(PENTAFLOW_LARGE_FOLDERS ([^)]*)\)", UNITS)[1].split()
NEED_DEAL_II = {"triangulation.h", "derived_quantity.h", "spatial_field.h"}


class Layout(unittest.TestCase):
    def test_a_part_includes_only_parts_before_it(self):
        folders = [*ROOT.glob("source/*/"), *ROOT.glob("include/pentaflow/*/")]
        self.assertEqual({folder.name for folder in folders}, set(PARTS))
        for place, part in enumerate(PARTS):
            for file in files_of(part):
                for header in includes_of(file):
                    self.assertNotIn("..", header, file)
                    first, *rest = header.split("/")
                    if first == "pentaflow":
                        self.assertIn(rest[0], PARTS[: place + 1], file)
                    elif rest and first in PARTS:
                        self.assertEqual(first, part, f"{file} takes another part's own header")

    def test_what_is_not_installed_is_in_its_parts_namespace(self):
        for part in PARTS:
            for file in files_of(part):
                used = set(re.findall(r"namespace pentaflow::inline (\w+)", file.read_text()))
                installed = prefix() / "include/pentaflow" / part / file.name
                if installed.exists():
                    self.assertFalse(used, file)
                elif file.suffix == ".h" and file.name != "parameter_store.h":
                    self.assertEqual(used, {part}, file)

    def test_only_physics_knows_the_gas_and_counts_the_unknowns(self):
        # Cases have exact solutions for an ideal gas, and checkpoints store its constants.
        for file in files_of(*set(PARTS) - {"physics", "cases"}):
            if file.name != "checkpoint.cc":
                self.assertNotRegex(file.read_text(), r"[.>](gamma|R|cp\(\))(?!\w)", file)
            if file.name != "simplices.cc":
                self.assertNotRegex(file.read_text(), r"dim(ension)? \+ 2|Vector<5", file)

    def test_the_files_of_a_unit_keep_their_own_names_apart(self):
        """Else one file might call another's function in silence; see cmake/units.cmake."""
        taken = {}
        for file in sorted(ROOT.glob("source/*/**/*.cc")):
            part, folder, *_ = file.relative_to(ROOT / "source").parts
            unit = (part, folder) if f"{part}/{folder}" in LARGE_FOLDERS else part
            blocks = re.findall(r"^  namespace\n  \{\n(.*?)^  \}", file.read_text(), re.S | re.M)
            for block in blocks:
                for names in re.findall(r"^    (?:(?:struct|class) (\w+)|(\w+)\()", block, re.M):
                    if (name := "".join(names)) != "static_assert":
                        self.assertEqual(taken.setdefault((unit, name), file), file, name)

    def test_the_python_modules_import_in_no_circle(self):
        imports = {file: set(modules_imported_by(file)) for file in ROOT.glob("python/*/**/*.py")}
        order = [file.name for file in graphlib.TopologicalSorter(imports).static_order()]
        self.assertLess(order.index("errors.py"), order.index("result.py"))

    def test_links_of_the_manual_lead_somewhere(self):
        for page in [ROOT / "README.md", *ROOT.glob("doc/**/*.md")]:
            for target in re.findall(r"\]\((?!http)([^)# ]+)[)#]", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{target} in {page}")

    def test_installed_headers_need_only_each_other(self):
        headers = list(prefix().glob("include/pentaflow/*/*.h"))
        self.assertTrue(headers)
        for file in headers:
            for header in includes_of(file):
                if header.startswith("deal.II/") and file.name in NEED_DEAL_II:
                    continue
                self.assertNotIn(header.split("/")[-1], NEED_DEAL_II, file)
                is_standard = header.replace("_", "").isalpha()
                self.assertTrue(is_standard or (prefix() / "include" / header).exists(), file)
