"""Keywords as the words of a command line."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any, TypedDict

from ._errors import InputError
from ._numbers import entry, is_sequence
from ._systems import expression, seconds

SWITCHES = ("allow_marginal", "margin", "roots", "table", "latex", "zeros", "rounded", "maximize_radius", "common_part", "cascade")
REPEATED = ("region", "param", "at", "contains", "peak", "tracking", "actuator")


class Common(TypedDict, total=False):
    """The keywords that every analysis takes. Each is the command line's flag of the same name."""

    region: str | Iterable[str] | None
    where: Mapping[str, Any] | Iterable[str] | str | None
    timeout: float | None
    numbers: str | None
    order: str | None
    format: str | None
    post_shift: int | None
    select: str | None
    zeros: bool
    rounded: bool
    var: str | None


def text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, float) and value == math.inf:
        return "inf"
    return f"[{', '.join(map(text, value))}]" if is_sequence(value) else entry(value)


def values(name: str, value: Any) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{key}={text(own)}" for key, own in value.items()]
    if name == "timeout":
        return [repr(seconds(value))]
    if name == "norm":
        return [str(value)]
    if name in ("template", "compensator"):
        return [expression(value)]
    if name == "bits" and is_sequence(value):
        lengths = value if isinstance(value, range) else list(value)
        if not lengths or (isinstance(value, range) or len(lengths) > 2) and lengths[-1] - lengths[0] + 1 != len(lengths):
            raise InputError("bits must be one length, both ends, or consecutive lengths")
        return [f"{text(lengths[0])}..{text(lengths[-1])}"]
    if name in (*REPEATED, "where", "start") and is_sequence(value):
        return [text(own) for own in value]
    return [text(value)]


def words(command: str, options: Mapping[str, Any]) -> list[str]:
    """The input travels apart from these, so its place is held by an empty word."""
    found = [*command.split(), ""]
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if name in SWITCHES:
            found += [flag] * bool(value)
        elif value is not None:
            found += [f"{flag}={own}" for own in values(name, value)]
    return found
