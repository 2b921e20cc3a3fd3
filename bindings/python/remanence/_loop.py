"""One point, driven round a loop or along a path, as by `remanence loop`."""

import os
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import (Array, File, Quantity, count, decimal_mark, file_name, finite_column, flag,
                         number, quantity, real_array)
from ._diagnostics import InputError, reporting
from ._law import Law, checked

MOST_CYCLES = 1000


@dataclass(frozen=True, eq=False)
class Trace:
    """What one point went through, from the demagnetised state on."""

    time: Array = field(repr=False)
    """In s. If the field is slow, it counts a loop's cycles, or a path's points from 1."""
    H: Array = field(repr=False)
    """In A/m: flat for one component, or else with a column for each."""
    B: Array = field(repr=False)
    """In T, in the same shape."""
    figures: dict[str, float]
    """Those of `remanence loop --json`, such as "coercivity_A_per_m" and "loss_J_per_m3". A
    crossing that the loop lacks is NaN, with a warning unless the field rotates."""


def loop(law: Law, *, amplitude: Quantity | None = None, peak_b: Quantity | None = None,
         frequency: Quantity | None = None, rate: Quantity | None = None, angle: float = 0,
         cycles: int | None = None, rotating: bool = False) -> Trace:
    """Drives a material round a symmetric loop. Quantities are in SI, or text with a unit.

    Args:
        law: The material.
        amplitude: The peak of H.
        peak_b: Drives B instead, to this peak.
        frequency: Of a sine. With neither this nor `rate`, the field is slow.
        rate: dH/dt of a triangular wave.
        angle: Of the field from the material's first axis, in degrees. Unless it is 0, H and B
            have two columns: along the field, and across it.
        cycles: After the initial curve. By default 2, or until settled if B is driven, the field
            rotates or the material has sheets.
        rotating: Turns a field of constant size. H and B then have the columns x and y.

    >>> from remanence import load
    >>> loop(load("permalloy"), amplitude="5 Oe").figures["remanence_T"] > 0
    True
    """
    if (amplitude is None) == (peak_b is None):
        raise InputError("loop: one field must drive the material; give `amplitude` or `peak_b`")
    if rate is not None and (peak_b is not None or frequency is not None or rotating):
        raise InputError("`rate`: it is of a triangular wave in H; remove it, or `peak_b`, "
                         "`frequency` and `rotating`")
    options = {
        "amplitude": quantity("amplitude", amplitude), "peak_b": quantity("peak_b", peak_b),
        "frequency": quantity("frequency", frequency), "rate": quantity("rate", rate),
        "angle": number("angle", angle), "rotating": flag("rotating", rotating),
        "cycles": 0 if cycles is None else count("cycles", cycles, 1, MOST_CYCLES),
    }
    return trace_of(*reporting(lambda: checked(law)._material.loop(law._label, options)))


def path(law: Law, file: File | None = None, *, H: ArrayLike | None = None,
         B: ArrayLike | None = None, time: ArrayLike | None = None, columns: str | None = None,
         decimal: str | None = None) -> Trace:
    """Drives a material along any history of H or of B. The first point is reached slowly.

    Args:
        law: The material.
        file: A table, as for `remanence loop --path`.
        H: Instead of a file: in A/m, flat or with up to three columns.
        B: Instead of those: in T.
        time: For each row of `H` or `B`, in s. Without it the path is slow.
        columns: Headings to use instead of the file's, as in "t (s), H (Oe)".
        decimal: The file's decimal mark, if it is in doubt.

    >>> from remanence import load
    >>> path(load("permalloy"), H=[0, 400, 0]).B.shape
    (3,)
    """
    material = checked(law)._material
    if sum(drive is not None for drive in (file, H, B)) != 1:
        raise InputError("path: one field must drive the material; give `file`, `H` or `B`")
    if file is not None:
        if not isinstance(file, (str, os.PathLike)):
            raise InputError("`file`: this is no file's name; give an array as H=... or B=...")
        if time is not None:
            raise InputError("`time`: a file has its own; remove it, or give `H` or `B`")
        table = file_name(file), columns or "", decimal_mark(decimal)
        return trace_of(*reporting(lambda: material.path_of_file(law._label, *table)))

    if columns is not None or decimal is not None:
        raise InputError("`columns` and `decimal` describe a file, and there is none; remove them")
    name = "H" if B is None else "B"
    fields = real_array(name, H if B is None else B)
    rows = fields[:, None] if fields.ndim == 1 else fields
    if rows.ndim != 2 or rows.size == 0 or rows.shape[1] > 3:
        raise InputError(f"{name}: its shape is {fields.shape}; give a row of 1, 2 or 3 components "
                         "for each point of the path")
    times = [] if time is None else rising_times(time, len(rows))
    return trace_of(*reporting(
        lambda: material.path_of_array(law._label, name == "B", rows, rows.shape[1], times)))


def rising_times(time: ArrayLike, n_rows: int) -> list[float]:
    times = finite_column("time", time)
    if len(times) != n_rows:
        raise InputError(f"time: it has {len(times)} entries for {n_rows} rows; give one for each")
    for row in np.flatnonzero(np.diff(times) <= 0):
        raise InputError(f"time: it does not rise in row {row + 1}, counted from 0; correct or "
                         "remove the row")
    return list(times)


def trace_of(doubles: bytes, n_components: int, figures: dict[str, float]) -> Trace:
    time, H, B = np.split(np.frombuffer(doubles).reshape(-1, 7), [1, 4], axis=1)
    used = 0 if n_components == 1 else slice(n_components)
    return Trace(time[:, 0].copy(), H[:, used].copy(), B[:, used].copy(), figures)
