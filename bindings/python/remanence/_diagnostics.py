"""The library's errors and warnings, as Python's."""

import re
import warnings
from collections.abc import Callable
from typing import TypeVar

from . import _core

Result = TypeVar("Result")


class InputError(ValueError):
    """Input that cannot be used. The message gives the place, the cause and the remedy."""


class ConvergenceError(RuntimeError):
    """A point's update, or a fit, found no answer."""


class RemanenceWarning(UserWarning):
    """A doubt about a material, its data or a result."""


FLAG = re.compile(
    r"(?<![^ (])--(amplitude|angles?|bounds|coercivity|cycles|frequency|law|loss|max-field"
    r"|path-length|peak-b|rate|reference-points|section|shunt|skip-loop|turns|volume|where)\b")


def with_keywords(message: str) -> str:
    """The command's message, with our keywords for its flags."""
    message = message.replace(": --set ", ": ").replace("--law stop", 'law="stop"')
    return FLAG.sub(lambda flag: "`" + flag[1].replace("-", "_") + "`", message)


def reporting(work: Callable[[], Result]) -> Result:
    """Runs `work` for a public function, and shows its warnings at that function's caller."""
    try:
        return work()
    except InputError as error:
        raise InputError(with_keywords(str(error))) from None
    finally:
        for message in _core.take_warnings():
            warnings.warn(with_keywords(message), RemanenceWarning, stacklevel=3)
