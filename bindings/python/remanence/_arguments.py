"""From Python's values to the text and the arrays that the library reads."""

import json
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._diagnostics import InputError

Array = NDArray[np.float64]
File = str | os.PathLike[str]
# A number in SI, or text with a unit.
Quantity = float | str


def file_name(file: File) -> bytes:
    name = os.fsencode(file)
    if b"\0" in name:
        raise InputError(f"{file!r}: a file's name cannot hold a null character; remove it")
    return name


def is_number(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def number(name: str, value: Any) -> float:
    if not is_number(value):
        raise InputError(f"`{name}`: {value!r} is not a number; give one")
    return float(value)


def flag(name: str, value: Any) -> bool:
    if not (isinstance(value, (numbers.Integral, np.bool_)) and value in (0, 1)):
        raise InputError(f"`{name}`: {value!r} is neither True nor False; give one of them")
    return bool(value)


def count(name: str, value: Any, least: int, most: int) -> int:
    if not (is_number(value) and least <= value <= most and value == int(value)):
        raise InputError(f"`{name}`: {value!r} is out of range; give a whole number from {least} "
                         f"to {most}")
    return int(value)


def quantity(name: str, value: Quantity | None) -> str:
    """As it would be typed after a flag; empty for None."""
    if value is None:
        return ""
    return value if isinstance(value, str) else repr(number(name, value)).removesuffix(".0")


def listed(value: Any) -> list[Any]:
    """One value, several or None, as a list."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, Iterable) and not isinstance(value, str):
        return list(value)
    return [] if value is None else [value]


def decimal_mark(mark: str | None) -> str:
    if mark not in (None, ".", ","):
        raise InputError(f'`decimal`: {mark!r} is no decimal mark; give "." or ","')
    return mark or ""


def real_array(name: str, values: Any) -> Array:
    """`values` itself if it is an aligned array of doubles, in any layout."""
    if isinstance(values, np.ma.MaskedArray) and np.any(values.mask):
        raise InputError(f"{name}: some of it is masked; fill or remove those entries")
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{name}: its rows differ in length; make them equal") from None
    if array.dtype.kind not in "fiu":
        raise InputError(f"{name}: it holds {array.dtype.name}; give real numbers")
    return array.astype(np.float64, copy=not array.flags.aligned)


def finite_column(name: str, values: Any) -> Array:
    column = real_array(name, values)
    if column.ndim != 1:
        raise InputError(f"{name}: its shape is {column.shape}; give one number for each row")
    for row in np.flatnonzero(~np.isfinite(column)):
        raise InputError(f"{name}: it holds {column[row]} in row {row}, counted from 0; give "
                         "finite numbers")
    return column


def toml_value(name: str, value: Any) -> str:
    if isinstance(value, (str, os.PathLike)):
        return json.dumps(os.fsdecode(value), ensure_ascii=False)
    if is_number(value):
        is_whole = isinstance(value, numbers.Integral) and abs(int(value)) < 2 ** 53
        return str(int(value)) if is_whole else repr(float(value))
    if isinstance(value, Mapping):
        return "{" + ", ".join(assignments(value)) + "}"
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(toml_value(name, item) for item in value) + "]"
    if hasattr(value, "__array__"):
        return toml_value(name, real_array(name, value).tolist())
    raise InputError(f"{name}: {value!r} cannot be a parameter; give a number, text or a list")


def assignments(values: Mapping[str, Any]) -> list[str]:
    """KEY = VALUE in TOML, with every digit."""
    return [f"{toml_value(key, str(key))} = {toml_value(key, value)}"
            for key, value in values.items()]
