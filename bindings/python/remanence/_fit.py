"""Materials from measurements, as by `remanence fit`."""

import csv
import io
import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np

from . import _core
from ._arguments import (Array, File, Quantity, assignments, count, decimal_mark, file_name, flag,
                         finite_column, is_number, listed, number, quantity)
from ._diagnostics import ConvergenceError, InputError, reporting
from ._law import Law

# Of a column whose heading is one of these letters alone.
SI_UNITS = {"H": "A/m", "B": "T", "J": "T", "M": "A/m", "f": "Hz", "t": "s"}


class FittedCurve(NamedTuple):
    """The data and the model, at the same fields."""

    H: Array
    """In A/m."""
    data: Array
    """B as it was measured, in T."""
    model: Array
    """B as the fitted law gives it, in T."""


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted material, and how far it is from its data."""

    law: Law
    """The material."""
    quality: Literal["acceptable", "bad", "hopeless"]
    """Unless it is acceptable, a warning has given the verdict and its likely cause."""
    figures: dict[str, Any] = field(repr=False)
    """Those of `remanence fit --json`, such as "rms_error_T", "loops" and "notes"."""
    report: str = field(repr=False)
    """What `remanence fit` prints."""
    loops: list[FittedCurve] = field(repr=False)
    """The falling branch of each loop."""
    normal_curves: list[FittedCurve] = field(repr=False)
    """Each normal curve, if the law is "stop"."""
    _file: str = field(repr=False)

    def save(self, file: File) -> None:
        """Writes the material file, with its errors as comments, as `--output` does.

        Raises `ConvergenceError` if the fit is hopeless.
        """
        if self.quality == "hopeless":
            raise ConvergenceError("the fit is too far from the data to use, so no material is "
                                   "written")
        _core.write_text(file_name(file), self._file)


def fit(*data: File | Mapping[str, Any], law: str, set: Mapping[str, Any] | None = None,
        bounds: Mapping[str, tuple[Quantity | None, Quantity | None]] | None = None,
        loss: str | Sequence[str] | None = None,
        frequency: Quantity | Sequence[Quantity] | None = None,
        angles: Sequence[float] | None = None, coercivity: Quantity | None = None,
        max_field: Quantity | None = None, skip_loop: int | Sequence[int] | None = None,
        reference_points: bool = False, where: Mapping[str, Quantity] | None = None,
        columns: str | None = None, decimal: str | None = None, volume: Quantity | None = None,
        demagnetising: float | None = None, turns: float | Sequence[float] | None = None,
        section: Quantity | None = None, path_length: Quantity | None = None,
        shunt: Quantity | None = None) -> Fit:
    """Fits a law to loops, a normal curve, loss tables or a data sheet. It needs no first guess.

    The keywords are the flags of `remanence fit`. Quantities are in SI, or text with a unit.

    Args:
        data: Each is a file that the command reads; or a dict of arrays, whose keys are the
            headings of such a file, as "H (Oe)" or "P (W/kg)", where H, B, J, M, f and t alone are
            SI; or a data sheet, as a dict of single values such as Br and Hc.
        law: "stop", "jiles-atherton", "hodgdon", "hodgdon-isoperm" or "hodgdon-uniaxial".
        set: Parameters to hold, as {"thickness": "0.5 mm"} or {"form": "1992"}.
        bounds: The range of some parameters, as {"c": (0.1, 0.5)}. Either end may be None.
        loss: Figures such as "2.7 W/kg at 1.5 T and 50 Hz".
        frequency: Of data that do not say: one, or one for each.
        angles: The direction of each of `data`, in degrees.
        coercivity: Intrinsic, at the last point of a normal curve.
        max_field: Leaves out the points beyond this H.
        skip_loop: Leaves out these loops, counted from 1 as in the report.
        reference_points: Meets the largest loop's tip, Br, Hc and slopes, not its every point.
        where: Reads only the rows with these values, as {"T": 25}.
        columns: Headings to use instead of the data's, as in "H (Oe), B (kG)".
        decimal: The files' decimal mark, if it is in doubt.
        volume: Of a sample whose moment was measured.
        demagnetising: The sample's factor, from 0 to 1.
        turns: Of a ring core's primary and secondary.
        section: Of the ring's iron.
        path_length: Round the ring.
        shunt: The resistance across which the ring's current was recorded.

    Raises `InputError` or `ConvergenceError`. A poor fit is returned, with a `RemanenceWarning`.
    """
    for name, given in ("set", set), ("bounds", bounds), ("where", where):
        if given is not None and not isinstance(given, Mapping):
            raise InputError(f"`{name}`: {given!r} is no dict; give one, with a key for each")
    options = {
        **sources(data), "law": str(law), "set": assignments(set or {}),
        "bounds": [bound(key, ends) for key, ends in (bounds or {}).items()],
        "loss": [str(figure) for figure in listed(loss)],
        "frequency": [quantity("frequency", one) for one in listed(frequency)],
        "angles": [number("angles", angle) for angle in listed(angles)],
        "coercivity": quantity("coercivity", coercivity),
        "max_field": quantity("max_field", max_field),
        "skip_loop": [count("skip_loop", loop, 1, 10 ** 6) for loop in listed(skip_loop)],
        "reference_points": flag("reference_points", reference_points),
        "where": [f"{key}={quantity('where', value)}" for key, value in (where or {}).items()],
        "columns": columns or "", "decimal": decimal_mark(decimal),
        "volume": quantity("volume", volume),
        "demagnetising": None if demagnetising is None else number("demagnetising", demagnetising),
        "turns": [number("turns", n) for n in listed(turns)],
        "section": quantity("section", section),
        "path_length": quantity("path_length", path_length), "shunt": quantity("shunt", shunt),
    }
    material, as_json, report, file, *curves = reporting(lambda: _core.fit(options))
    figures = json.loads(as_json)
    loops, normal_curves = ([FittedCurve(*map(np.array, one)) for one in kind] for kind in curves)
    return Fit(Law(material, b"fit"), figures["quality"], figures, report, loops, normal_curves,
               file)


def bound(key: str, ends: tuple[Quantity | None, Quantity | None]) -> str:
    if len(listed(ends)) != 2:
        raise InputError(f"`bounds`: {key} has {ends!r}; give (low, high), with None for no limit")
    return f"{key}={quantity('bounds', ends[0])}:{quantity('bounds', ends[1])}"


def sources(data: Sequence[Any]) -> dict[str, object]:
    """Arrays become the text of a file, so that they meet the checks that files do."""
    if not data:
        raise InputError("fit: there are no data; give files, or dicts of arrays")
    files, tables, data_sheets = [], {}, {}
    for position, source in enumerate(data):
        if isinstance(source, (str, os.PathLike)):
            files.append(file_name(source))
            continue
        name = f"data[{position}]"
        files.append(name.encode())
        entries = dict(source.items()) if hasattr(source, "items") else {}
        if not entries:
            raise InputError(f'{name}: it has no headings; give a file, or a dict such as {{"H": '
                             'H, "B": B}, and each as an argument of its own')
        if all(is_number(value) or isinstance(value, str) for value in entries.values()):
            data_sheets[position] = "\n".join(assignments(entries))
        else:
            tables[position] = table_text(name, entries)
    return {"files": files, "tables": tables, "data_sheets": data_sheets}


def table_text(name: str, entries: Mapping[str, Any]) -> str:
    columns = [finite_column(f"{name}: {key}", values) for key, values in entries.items()]
    lengths = [len(column) for column in columns]
    if min(lengths) != max(lengths):
        raise InputError(f"{name}: its columns have the lengths {lengths}; make them equal")
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(f"{key} ({SI_UNITS[key]})" if key in SI_UNITS else key for key in entries)
    for row in zip(*columns):
        writer.writerow(map(float, row))
        if text.tell() > _core.max_text_bytes:
            raise InputError(f"{name}: as text it is beyond the limit of "
                             f"{_core.max_text_bytes >> 20} MiB; give fewer rows")
    return text.getvalue()
