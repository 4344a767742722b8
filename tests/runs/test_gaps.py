"""Gaps and bodies that are narrower than the cells."""

import math

import gaps
from figures import FigureTest
from gaps import CELL, THIN_GAS, VISCOSITY, cells_box, channel, last
from harness import run


class Films(FigureTest):
    def test_a_slit_has_poiseuilles_flow(self):
        for degrees, cells, ranks in ((0, 0.02, 1), (0, 1.5, 3), (30, 0.1, 3), (-30, 0.1, 1)):
            flow = gaps.slit(2, degrees, cells, 60, ranks)
            self.near(f"{cells} cells at {degrees} degrees", flow, 1, 0.05)

    def test_a_slit_in_3d(self):
        self.near("flow", gaps.slit(3, 0, 0.1, 16), 1, 0.02)

    def test_a_sliding_wall_drags_the_film(self):
        """The block's two ends add to its drag."""
        gap, length, speed = 0.5 * CELL, 40 * CELL, 0.1
        block = {
            "Bodies/a/Shape": f"max(abs(x - {26.2 * CELL}) - {length / 2}, {gap} - y)",
            "Boundary conditions/ymin/Velocity": f"{speed}; 0",
        }
        result = run(channel(2, 0, ["a"]), THIN_GAS | cells_box(52, 8) | block)
        couette = 1e5 / gaps.AIR_RT * speed * gap / 2
        self.near("flow", last(result, "xmax", "mass_flow"), couette, 0.05)
        self.near("drag", last(result, "a", "force_x"), VISCOSITY * speed * length / gap, 0.35)

    def test_a_cylinder_is_tight_on_a_wall_and_opens_continuously(self):
        """It touches between two vertices. Reynolds's equation gives the flow."""
        radius, drop = 10 * CELL, 100

        def flow(gap):
            shape = f"hypot(x - {15.4 * CELL}, y - {radius + gap}) - {radius}"
            settings = THIN_GAS | cells_box(30, 12) | {"Bodies/a/Shape": shape}
            return last(run(channel(2, drop, ["a"]), settings), "xmax", "mass_flow")

        for gap in (0.003 * CELL, 0.1 * CELL):
            resistance = 4.5 * math.pi * VISCOSITY * math.sqrt(2 * radius) * gap**-2.5
            self.near(f"flow at {gap:.1e}", flow(gap), 1e5 / gaps.AIR_RT * drop / resistance, 0.05)
        self.below("flow at the contact", abs(flow(0)), 1e-14)


class Throats(FigureTest):
    def test_a_poppet_that_is_lifted_by_a_tenth_of_a_cell(self):
        """validate_gaps.py finds the figures on a mesh that resolves the throat."""
        result = gaps.poppet(0.1)
        self.near("flow", last(result, "outlet", "mass_flow"), 1.943e-3, 0.05)
        self.near("force", last(result, "cone", "force_x"), 399.4, 0.01)

    def test_a_coarse_throat_of_the_mesh(self):
        flow = last(gaps.meshed_poppet(3, resolved=False), "outlet", "mass_flow")
        self.near("flow", flow, 0.05795, 0.05)


class Plates(FigureTest):
    def test_a_plate_thinner_than_the_cells_blocks(self):
        plate = f"abs(x - {6.4 * CELL} - 0.3*(y - {4 * CELL})) - {0.03 * CELL}"
        for dimension, ranks in ((2, 3), (3, 1)):
            settings = cells_box(*(12, 8, 3)[:dimension]) | {"Bodies/a/Shape": plate}
            result = run(channel(dimension, 1e3, ["a"]), settings, ranks)
            area = 8 * CELL * (3 * CELL if dimension == 3 else 1)
            self.below("speed", abs(last(result, "xmax", "mass_flow")) / area, 1e-7)
            self.near("force", last(result, "a", "force_x"), 1e3 * area, 1e-6)
