"""Materials: from files, names and dicts, and back."""

import json
import os
from collections.abc import Mapping
from typing import Any

from . import _core
from ._arguments import File, assignments, count, file_name
from ._diagnostics import InputError, reporting


class Law:
    """A material's constitutive law, from `load` or `fit`.

    It never changes and holds no history, so threads may share it. It can be pickled.
    """

    def __init__(self, material: _core.Material, label: bytes) -> None:
        if not isinstance(material, _core.Material):
            raise InputError("Law: it is not made directly; call remanence.load")
        self._material = material
        self._label = label

    @property
    def name(self) -> str:
        """The kind of law, such as "jiles-atherton"."""
        return self._material.law()

    @property
    def loss_names(self) -> list[str]:
        """The channels of the loss: "hysteresis", and for sheets also "eddy" and "excess"."""
        return self._material.loss_names()

    @property
    def has_symmetric_tangent(self) -> bool:
        """Whether the tangent is always symmetric. With hysteresis it seldom is."""
        return self._material.has_symmetric_tangent()

    def state_names(self, n_components: int) -> list[str]:
        """One name for each entry of a point's state. A law without memory has none."""
        return self._material.state_names(count("n_components", n_components, 1, 3))

    def to_dict(self) -> dict[str, Any]:
        """The keys of its material file, in SI, with defaults and every digit. `load` takes it."""
        keys: dict[str, Any] = {"law": self.name}
        for key, value in json.loads(self._material.parameters()).items():
            is_table = isinstance(value, list) and any(isinstance(item, list) for item in value)
            keys[key] = [list(row) for row in zip(*value)] if is_table else value
        return keys

    def save(self, file: File) -> None:
        """Writes a material file, to nine digits, which the command and every language can read."""
        _core.write_text(file_name(file), self._material.to_toml())

    def __repr__(self) -> str:
        return f"<remanence.Law {self.name!r} from {os.fsdecode(self._label)!r}>"

    def __getstate__(self) -> dict[str, Any]:
        return {"keys": self.to_dict(), "label": self._label}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._label = state["label"]
        try:
            self._material = _core.build(self._label, assignments(state["keys"]))
        finally:
            _core.take_warnings()  # the original has given them


def load(material: File | Mapping[str, Any], /, **changes: Any) -> Law:
    """Makes a law from a material file, a built-in name, or a dict with the keys of such a file.

    Values are numbers in SI, text with a unit, lists or arrays; a table is a list of its rows.
    `changes` replace values before any is checked, as `--set` does.

    >>> load({"law": "linear", "mu_r": 1000}).name
    'linear'
    >>> load("team32", thickness="0.5 mm", resistivity=55e-8).loss_names
    ['hysteresis', 'eddy', 'excess']

    Raises `InputError`. An implausible value gives a `RemanenceWarning`.
    """
    if isinstance(material, Mapping):
        keys = assignments({**material, **changes})
        return Law(reporting(lambda: _core.build(b"material", keys)), b"material")
    if not isinstance(material, (str, os.PathLike)):
        raise InputError(f"load: {material!r} is no material; give a file, a built-in name or a "
                         "dict")
    name = file_name(material)
    return Law(reporting(lambda: _core.find(name, assignments(changes))), name)


def materials() -> list[str]:
    """The names of the built-in materials."""
    return _core.built_in_names()


def checked(law: Law) -> Law:
    if not isinstance(law, Law):
        raise InputError(f"`law`: {law!r} is no Law; give what remanence.load returns")
    return law
