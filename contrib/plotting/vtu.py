"""Reads the VTK files that deal.II writes: compressed, with inline data."""

import base64
import zlib
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from .frame import Array, Frame, PlotError


def read_collection(file: Path) -> dict[float, Path]:
    """The file of each time in a .pvd file."""
    return {
        float(entry.attrib["timestep"]): file.parent / entry.attrib["file"]
        for entry in parse(file).iter("DataSet")
    }


def read_frame(time: float, file: Path) -> Frame:
    """Joins the pieces of a .vtu or .pvtu file."""
    try:
        pieces = [read_piece(piece) for piece in find_pieces(file)]
        arrays = {n: np.concatenate([p[n] for p in pieces]) for n in pieces[0]}
        points, velocity = arrays.pop("points"), arrays.pop("velocity")
    except (ValueError, LookupError, zlib.error) as error:
        raise PlotError(f"{file} is damaged, or not pentaflow's: {error}") from error

    coordinates = "xyz"[: points.shape[1] - 1]
    fields = {name: values[..., 0] for name, values in arrays.items()}
    fields["speed"] = np.linalg.norm(velocity, axis=2)
    for i, axis in enumerate(coordinates):
        fields[f"velocity_{axis}"] = velocity[..., i]
    return Frame(time, points[..., : len(coordinates)], fields, coordinates)


def parse(file: Path) -> ElementTree.Element:
    try:
        return ElementTree.parse(file).getroot()
    except ElementTree.ParseError as error:
        raise PlotError(f"{file} is damaged or unfinished: {error}") from error


def find_pieces(file: Path) -> list[ElementTree.Element]:
    pieces = []
    for piece in parse(file).iter("Piece"):
        if "Source" in piece.attrib:
            pieces += find_pieces(file.parent / piece.attrib["Source"])
        elif int(piece.attrib["NumberOfCells"]) > 0:
            pieces.append(piece)
    return pieces


def read_piece(piece: ElementTree.Element) -> dict[str, Array]:
    """The points and their data, by cell, vertex and component."""
    cells = decode(piece.findall("Cells/DataArray[@Name='connectivity']")[0])
    cells = cells.reshape(int(piece.attrib["NumberOfCells"]), -1)
    arrays = {array.attrib["Name"]: array for array in piece.findall("PointData/*")}
    arrays["points"] = piece.findall("Points/DataArray")[0]
    return {name: decode(array)[cells] for name, array in arrays.items()}


def decode(array: ElementTree.Element) -> Array:
    """A header of four 32-bit words, then one zlib block, each in base64."""
    header_length = 24
    block = base64.b64decode((array.text or "").strip()[header_length:])
    values = np.frombuffer(zlib.decompress(block), array.attrib["type"].lower())
    return values.reshape(-1, int(array.get("NumberOfComponents", "1")))
