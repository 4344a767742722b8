"""What VTK does for us: it reads, cuts and samples meshes of simplices. Nothing is rendered."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .errors import MissingLibrary, ResultError
from .table import Array

try:
    from vtkmodules import vtkCommonCore as core
    from vtkmodules import vtkCommonDataModel as model
    from vtkmodules import vtkFiltersCore as filters
    from vtkmodules import vtkIOXML as xml
    from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
except ImportError as error:
    raise MissingLibrary(
        f"The fields need VTK, which cannot be loaded ({error}). "
        "Install Debian's package python3-vtk9, or run: pip install vtk"
    ) from error

SIMPLICES = {2: model.VTK_LINE, 3: model.VTK_TRIANGLE, 4: model.VTK_TETRA}


class Grid(NamedTuple):
    """Its points have three coordinates."""

    points: Array
    cells: Array
    arrays: dict[str, Array]


def point_arrays(data: Any) -> dict[str, Array]:
    arrays = data.GetPointData()
    return {
        arrays.GetArrayName(i): vtk_to_numpy(arrays.GetArray(i)).copy()
        for i in range(arrays.GetNumberOfArrays())
    }


def from_vtk(data: Any, cells: Any) -> Grid:
    corners = vtk_to_numpy(cells.GetConnectivityArray()).astype(np.int64)
    points = vtk_to_numpy(data.GetPoints().GetData()).copy()
    return Grid(points, corners.reshape(cells.GetNumberOfCells(), -1), point_arrays(data))


def to_vtk(grid: Grid) -> Any:
    data = with_points(model.vtkUnstructuredGrid(), grid.points)
    cells = model.vtkCellArray()
    corners = grid.cells.shape[1]
    offsets = np.arange(0, grid.cells.size + 1, corners)
    cells.SetData(
        *(numpy_to_vtk(a, True, core.VTK_ID_TYPE) for a in (offsets, grid.cells.ravel()))
    )
    data.SetCells(SIMPLICES[corners], cells)
    for name, values in grid.arrays.items():
        array = numpy_to_vtk(values, True)
        array.SetName(name)
        data.GetPointData().AddArray(array)
    return data


def with_points(data: Any, coordinates: Array) -> Any:
    points = core.vtkPoints()
    points.SetData(numpy_to_vtk(coordinates, True))
    data.SetPoints(points)
    return data


def read(file: Path) -> Grid:
    """A .vtu file, or the pieces of a .pvtu file."""
    is_split = file.suffix == ".pvtu"
    reader = xml.vtkXMLPUnstructuredGridReader() if is_split else xml.vtkXMLUnstructuredGridReader()
    reader.SetFileName(bytes(file))

    # VTK raises nothing. It prints its errors, and returns what it has.
    window, complaints = core.vtkOutputWindow.GetInstance(), core.vtkStringOutputWindow()
    core.vtkOutputWindow.SetInstance(complaints)
    core.vtkLogger.SetStderrVerbosity(core.vtkLogger.VERBOSITY_OFF)
    try:
        reader.Update()
    finally:
        core.vtkLogger.SetStderrVerbosity(core.vtkLogger.VERBOSITY_INFO)
        core.vtkOutputWindow.SetInstance(window)
    data = reader.GetOutput()
    if complaints.GetOutput() or data.GetNumberOfCells() == 0:
        what = f"{file}, or a piece of it," if is_split else file
        raise ResultError(f"{what} is missing, damaged or unfinished.")
    return from_vtk(data, data.GetCells())


def cut(grid: Grid, axis: int, position: float) -> Grid | None:
    """Triangles of tetrahedra, or lines of triangles. None if the plane misses them."""
    # A plane that is meant to hold a side of the mesh must do so in single precision.
    heights = grid.points[:, axis].astype(float) - float(np.float32(position))
    if heights.min() >= 0:
        heights = -heights  # VTK cuts only the cells that reach below the plane.
    corners = heights[grid.cells]
    crossed = grid.cells[(corners.min(axis=1) < 0) & (corners.max(axis=1) >= 0)]
    if len(crossed) == 0:
        return None

    data = to_vtk(Grid(grid.points, crossed, grid.arrays | {"height": heights}))
    data.GetPointData().SetActiveScalars("height")
    contour = filters.vtkContourGrid()
    contour.SetInputData(data)
    contour.SetValue(0, 0)
    contour.ComputeScalarsOff()
    contour.ComputeNormalsOff()
    contour.Update()
    section = contour.GetOutput()
    cells = section.GetPolys() if grid.cells.shape[1] == 4 else section.GetLines()
    return from_vtk(section, cells) if cells.GetNumberOfCells() else None


def probe(grid: Grid, places: Any) -> dict[str, Array]:
    """The arrays at the points of a data set, with NaN outside the cells."""
    sampler = filters.vtkProbeFilter()
    sampler.SetSourceData(to_vtk(grid))
    sampler.SetInputData(places)
    # The default search walks from the nearest point, and gets lost among thin cells.
    sampler.SetCellLocatorPrototype(model.vtkStaticCellLocator())
    sampler.Update()
    arrays = point_arrays(sampler.GetOutput())
    outside = arrays.pop(sampler.GetValidPointMaskArrayName()) == 0
    for values in arrays.values():
        values[outside] = np.nan
    return arrays


def sample(grid: Grid, points: Array) -> dict[str, Array]:
    return probe(grid, with_points(model.vtkPolyData(), points))


def sample_evenly(grid: Grid, x: Array, y: Array) -> dict[str, Array]:
    """On the lattice of these evenly spaced coordinates, by rows of `y`. It needs no search."""
    image = model.vtkImageData()
    image.SetDimensions(len(x), len(y), 1)
    image.SetOrigin(x[0], y[0], 0)
    image.SetSpacing(x[1] - x[0], y[1] - y[0], x[1] - x[0])
    return {name: values.reshape(len(y), len(x)) for name, values in probe(grid, image).items()}
