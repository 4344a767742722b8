"""Each kind of refusal is quick and small, on one rank and on three."""

import resource
import time
import unittest

from harness import box_sides, conditions, run
from problems import box, closed_box, gas, mesh_file, slabs
from test_equivalent_input import channel
from test_input import assert_one_message, contents

BOX = closed_box((4, 4))
MESH = channel(["floor"] * 4)
ON_FILE = gas(2) + slabs("FST", 1, 1) + mesh_file("a.msh")
ON_FILE += conditions(["floor", "lid", "ends"], Type="wall")
OPEN = gas(2) + slabs("FST", 1, 1) + box((4, 4)) + conditions(box_sides(2)[1:], Type="wall")

# A word of the message, and the mesh file.
BAD_MESHES = [
    ("empty", ""),
    ("cut off", MESH[:-30]),
    ("promises", MESH.replace("$Nodes\n10", "$Nodes\n1000000000")),
    ("no mesh", "Point(1) = {0, 0, 0};\n"),
    ("(0, 0)", MESH.replace("1 1 2 2 1 1 2\n", "1 1 2 0 1 1 2\n")),
    ("nan", MESH.replace("\n2 0.25 ", "\n2 nan ")),
    ("flat", MESH.replace("\n6 0.0 0.25", "\n6 0.0 0.0")),
    ("short", "MFEM mesh v1.0\ndimension\n2\nelements\n1000000000\n"),
    ("dimension", "MFEM mesh v1.0\ndimension\n3\n"),
]

# A word of the message, the parameter file, and --set options.
BAD_SETTINGS = [
    ("End time", "", {}),
    ("itself", "include case.prm\n", {}),
    ("1 MB", "#" * 2_000_000 + "\n", {}),
    ("no mesh", gas(2) + slabs("FST", 1, 1), {}),
    ("a.msh", ON_FILE, {}),
    ("xmin", OPEN, {}),
    ("xmin", OPEN, {"Boundary conditions/xmim/Type": "slip"}),
    ("Pressure", OPEN, {"Boundary conditions/xmin/Type": "outlet"}),
    ("Pressure", BOX, {"Boundary conditions/xmin/Pressure": 1}),
    ("Prandtl number", BOX, {"Gas/Prandl number": 1}),
    ("decimal", BOX, {"Gas/Heat capacity ratio": "1,4"}),
    ("units", BOX, {"Initial condition/Pressure": "1 bar"}),
    ("2 components", BOX, {"Initial condition/Velocity": 1}),
    ("(1, 1)", BOX, {"Initial condition/Pressure": "if(x + y > 1.9, -1, 1)"}),
    ("4000", BOX, {"Initial condition/Pressure": "1+" * 3000 + "1"}),
    ("256", BOX, {"Time/Method": "SST", "Time/Substeps": "1e6*x + 1"}),
    ("100000", BOX, {"Output/Interval": 1e-12}),
    ("Slabs", BOX, {"Time/Slabs": 1e9}),
    ("memory", BOX, {"Mesh/Subdivisions": "100000, 100000"}),
    ("memory", BOX, {"Mesh/Refinements": 20}),
    ("memory", BOX, {"Mesh/Refinements": "20 + x"}),
    (
        "periodic",
        gas(2) + slabs("FST", 1, 1) + box((4, 4)) + conditions(["ymin", "ymax"], Type="wall"),
        {
            "Boundary conditions/xmin/Type": "periodic",
            "Boundary conditions/xmin/Partner": "xmax",
            "Mesh/Mapping": "x; y*(1 + x)",
        },
    ),
]


class Refusals(unittest.TestCase):
    def test_all_are_quick_and_leave_results_alone(self) -> None:
        folder = run(BOX).folder
        before = contents(folder)
        cases = [(word, ON_FILE, {}, {"a.msh": mesh}, []) for word, mesh in BAD_MESHES]
        cases += [(*case, {}, []) for case in BAD_SETTINGS]
        cases += [("another mesh", BOX, {"Mesh/Refinements": 1}, {}, ["--resume"])]
        cases += [("Gas constant", BOX, {"Gas/Gas constant": 2}, {}, ["--resume"])]

        longest = 0.0
        for word, problem, settings, files, args in cases:
            for ranks in (1, 3):
                with self.subTest(word, settings=list(settings), ranks=ranks):
                    clock = time.monotonic()
                    result = run(problem, settings, ranks, args, 2, files, folder)
                    seconds = time.monotonic() - clock
                    longest = max(longest, seconds)
                    assert_one_message(result, word)
                    self.assertEqual(contents(folder), before)
                    self.assertLess(seconds, 5)

        megabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
        print(f"{len(cases)} refusals: at most {longest:.1f} s, and {megabytes:.0f} MB a rank")
        self.assertLess(3 * megabytes, 1000)
