"""The films of the two valves that the gas moves, for draw.py."""

from pathlib import Path

import numpy as np
from figures import example
from harness import ROOT, Run
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from package import pentaflow, style
from PIL import Image


PICTURES = ROOT / "doc" / "pictures"
LONG_PIPE = {"pipe": 1.5}


def result_of(name, folder, **options):
    return Run(Path(folder), "", "") if folder else example(name, ranks=2, **options)


def film(name, result, curves, field, top, window, section):
    """`curves` are (label, times, values). `section` gives a frame's triangles and their values."""
    images, loaded = [], pentaflow.load(result.folder)
    for time in loaded.times:
        figure = Figure(figsize=(9, 3.9), dpi=85)
        grid = figure.add_gridspec(
            len(curves), 2, left=0.07, right=0.98, top=0.93, bottom=0.13, wspace=0.33
        )
        picture = figure.add_subplot(grid[:, 0])
        corners, values = section(loaded.fields(time))
        x, y = 1e3 * corners.reshape(-1, 2).T
        shade = picture.tripcolor(
            x,
            y,
            np.arange(len(x)).reshape(-1, 3),
            values.ravel(),
            shading="gouraud",
            cmap=style.color_map("mach"),
            vmin=0,
            vmax=top,
        )
        picture.set(aspect="equal", facecolor=style.SOLID_COLOR, xlabel="mm", **window)
        picture.set_title(f"{field} at {1e3 * time:.1f} ms", fontsize=10)
        figure.colorbar(shade, ax=picture, shrink=0.8)
        for row, (label, times, series) in enumerate(curves):
            graph = figure.add_subplot(grid[row, 1])
            graph.plot(1e3 * times, series, color="0.2")
            graph.axvline(1e3 * time, color="0.6")
            graph.set(ylabel=label, xlabel="time / ms" if row else "")

        canvas = FigureCanvasAgg(figure)
        canvas.draw()
        image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        images.append(image.quantize(palette=style.gif_palette([shade.cmap.name]), dither=0))
    images[0].save(
        PICTURES / f"{name}.gif", save_all=True, append_images=images[1:], duration=110, loop=0
    )


def lift_of(result):
    rows = result.table("bodies")
    return "lift / mm", rows["time"], 1e3 * (rows["displacement_x"] - rows["displacement_x"][0])


def upright(frame):
    """Both halves of an axisymmetric frame, with the axis upward."""
    half = frame.points[frame.cells][..., ::-1]
    return np.concatenate([half, half * [-1, 1]]), np.tile(frame["mach"][frame.cells], (2, 1))


def relief_valve(folder="", long_folder=""):
    result = result_of("relief_valve", folder)
    tank = result.table("plenums")
    curves = [lift_of(result), ("tank / bar", tank["time"], tank["pressure"] / 1e5)]
    window = {"xlim": (-30, 30), "ylim": (-35, 14)}
    film("relief_valve", result, curves, "Mach number", 2.5, window, upright)

    figure = Figure(figsize=(8, 2.8), constrained_layout=True)
    graph = figure.subplots()
    chatter = result_of("relief_valve", long_folder, constants=LONG_PIPE)
    for label, each in ("pipe of 50 mm", result), ("pipe of 1.5 m", chatter):
        name, times, lift = lift_of(each)
        graph.plot(1e3 * times, lift, label=label)
    graph.set(xlabel="time / ms", ylabel=name)
    graph.legend(frameon=False, loc="upper left")
    figure.savefig(PICTURES / "chatter.png", dpi=85)


def check_valve(folder=""):
    def section(frame):
        plane = frame.slice("z", 0)
        return plane.points[plane.cells], plane["speed"][plane.cells]

    result = result_of("check_valve", folder)
    flows = result.table("boundaries", boundary="inlet")
    curves = [lift_of(result), ("inflow / (g/s)", flows["time"], -1e3 * flows["mass_flow"])]
    window = {"xlim": (-10, 12), "ylim": (-8, 8)}
    film("check_valve", result, curves, "Speed in m/s", 60, window, section)
