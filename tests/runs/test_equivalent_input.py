"""Input that differs in form alone gives the same results."""

import unittest
from collections.abc import Sequence

import numpy as np
from formats import read_state, shaken_pentatopes
from harness import Run, box_sides, conditions, run
from numpy.testing import assert_allclose
from problems import BUMP, box, closed_box, gas, mesh_file, slabs, uniform_stream, unstructured


def channel(floor: Sequence[str]) -> str:
    """Four squares in a row as a Gmsh file. `floor` names the lower side of each."""
    names = sorted({*floor, "ends", "lid"})
    sides = [(name, i + 1, i + 2) for i, name in enumerate(floor)]
    sides += [("lid", i + 6, i + 7) for i in range(4)] + [("ends", 1, 6), ("ends", 5, 10)]
    elements = [f"1 2 {names.index(name) + 1} 1 {a} {b}" for name, a, b in sides]
    elements += [f"3 2 9 1 {i} {i + 1} {i + 6} {i + 5}" for i in range(1, 5)]
    sections = {
        "PhysicalNames": [f'1 {i} "{name}"' for i, name in enumerate(names, start=1)],
        "Nodes": [f"{i + 1} {i % 5 / 4} {i // 5 / 4} 0" for i in range(10)],
        "Elements": [f"{i} {element}" for i, element in enumerate(elements, start=1)],
    }
    return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + "".join(
        "\n".join([f"${title}", str(len(rows)), *rows, f"$End{title}\n"])
        for title, rows in sections.items()
    )


def run_channel(
    floor: Sequence[str],
    encoding: str = "utf-8",
    reverse: bool = False,
    ranks: int = 1,
    status: int = 0,
) -> Run:
    """The lid drives the gas, and meets the ends in a junction."""
    blocks = [
        conditions(sorted(set(floor)), Type="wall", Temperature=1.1),
        conditions(["lid"], Type="wall", Velocity="0.2; 0"),
        conditions(["ends"], Type="prescribed", Pressure=1, Velocity="0.1; 0", Temperature=1),
    ]
    problem = gas(2) + slabs("FST", 2, 0.2) + mesh_file("a.msh")
    problem += "".join(reversed(blocks) if reverse else blocks)
    settings = {"Mesh/Refinements": 1, "Output/Surfaces": "lid, ends"}
    files = {"a.msh": channel(floor).encode(encoding)}
    return run(problem, settings, ranks, status=status, files=files)


class Boundaries(unittest.TestCase):
    clean: Run

    @classmethod
    def setUpClass(cls) -> None:
        cls.clean = run_channel(["floor"] * 4)

    def assert_same(self, result: Run) -> None:
        expected = read_state(self.clean.folder).values
        assert_allclose(read_state(result.folder).values, expected, atol=1e-9)
        for title, column in self.clean.table("surfaces").items():
            if title != "boundary":
                assert_allclose(result.table("surfaces")[title], column, atol=1e-9)

    def test_blocks_in_another_order_on_three_ranks(self) -> None:
        self.assert_same(run_channel(["floor"] * 4, reverse=True, ranks=3))

    def test_wall_under_four_names(self) -> None:
        self.assert_same(run_channel(["Fuß", "b", "c", "d"]))

    def test_other_encodings_are_named(self) -> None:
        for encoding, cause in ("cp1252", "'Fu?' is not in UTF-8"), ("utf-16-le", "byte-order"):
            self.assertIn(cause, run_channel(["Fuß"] * 4, encoding, status=2).stderr)

    def test_damaged_utf_16_is_named(self) -> None:
        problem = closed_box((2, 2, 2), "SST") + conditions(["part"], Type="wall")
        for name, text in {
            "cut.prm": "include cut.prm\n",
            "cut.msh": gas(2) + slabs("FST", 1, 1) + mesh_file("cut.msh"),
            "cut.geo": gas(2) + slabs("FST", 1, 1) + mesh_file("cut.geo"),
            "cut.csv": "subsection Tables\nsubsection a\nset File = cut.csv\nend\nend\n",
            "cut.stl": problem + "subsection Bodies\nsubsection part\n"
            "set Surface file = cut.stl\nend\nend\n",
        }.items():
            damaged = "solid".encode("utf-16")[:-1]
            self.assertIn(name, run(text, files={name: damaged}, status=2).stderr)

    def test_mesh_in_utf_16(self) -> None:
        self.assert_same(run_channel(["floor"] * 4, "utf-16"))

    def test_mixd_header_from_windows(self) -> None:
        files = shaken_pentatopes(1, 0.1)
        files["minf"] = files["minf"].decode().replace("\n", "\r\n").encode("utf-8-sig")
        files = {f"mesh/{name}": content for name, content in files.items()}
        problem = uniform_stream(3, box_sides(3)) + unstructured("mesh\\minf")
        self.assertEqual(run(problem, files=files).summary["cells"], 24)

    def test_periodic_partners_on_different_ranks(self) -> None:
        problem = gas(2, (0.5, 0)) + box((8, 2)) + slabs("FST", 3, 1)
        problem += conditions(["ymin", "ymax"], Type="slip")
        problem += conditions(["xmin"], Type="periodic", Partner="xmax")
        one, three = (read_state(run(problem, BUMP, ranks).folder).values for ranks in (1, 3))
        assert_allclose(one, three, atol=1e-9)


class Units(unittest.TestCase):
    def in_units(self, length: float, time: float) -> np.ndarray:
        """Densities stay as they are."""
        speed = length / time
        bump = f"exp(-10*((x/{length} - 0.4)^2 + (y/{length} - 0.3)^2))"
        settings = {
            "Mesh/Scale": length,
            "Time/End time": time,
            "Time/Substeps": f"1 + (x > {0.4 * length})",
            "Gas/Reference viscosity": 0.01 * length * speed,
            "Initial condition/Pressure": f"{speed**2}*(1 + 0.1*{bump})",
            "Initial condition/Temperature": speed**2,
        }
        values = read_state(run(closed_box((4, 4), "SST"), settings).folder).values
        return values / [speed**2, speed, speed, speed**2]

    def test_any_lengths_and_times(self) -> None:
        expected = self.in_units(1, 1)
        for length, time in ((1e-6, 1e-8), (1e3, 10), (0.1, 1e-7)):
            assert_allclose(self.in_units(length, time), expected, atol=1e-9)
