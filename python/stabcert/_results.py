"""The answers. Their attributes are the fields of the command line's JSON."""

from __future__ import annotations

import base64
import html
import json
import os
import tempfile
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from . import _native
from ._errors import InputError, Undecided


def _fraction(text: str | None) -> Fraction | None:
    # int() refuses long texts, and Decimal does not.
    return None if text is None else Fraction(*(int(Decimal(part)) for part in text.split("/")))


class Real(float):
    """A real number as the nearest float. The true one lies from `lower` to `upper`, and is `exact` if it is rational."""

    decimal: str
    lower: Fraction | None
    upper: Fraction | None
    exact: Fraction | None
    polynomial: str | None

    @classmethod
    def _of(cls, fields: dict[str, str]) -> Real:
        own = cls(fields["decimal"])
        own.decimal, own.polynomial = fields["decimal"], fields.get("polynomial")
        own.lower, own.upper, own.exact = (_fraction(fields.get(key)) for key in ("lower", "upper", "exact"))
        return own


def _wrapped(value: Any) -> Any:
    if isinstance(value, dict):
        return (
            Real._of(value)
            if isinstance(value.get("decimal"), str)
            and value.keys() & {"lower", "exact"}
            or value in ({"decimal": "inf"}, {"decimal": "-inf"})
            else Record(value)
        )
    return [_wrapped(item) for item in value] if isinstance(value, list) else value


class Record:
    """A JSON object, read by attribute or by key. The field `from` is also `from_`."""

    def __init__(self, fields: dict[str, Any]) -> None:
        self._fields = fields

    def __getattr__(self, name: str) -> Any:
        key = "from" if name == "from_" else name
        if key in self.__dict__.get("_fields", ()):
            return self[key]
        # A field that the class declares may be absent from one answer.
        if not name.startswith("_") and any(name in getattr(kind, "__annotations__", ()) for kind in type(self).__mro__):
            return None
        raise AttributeError(f"this {type(self).__name__} has no field {name!r}")

    def __getitem__(self, key: str) -> Any:
        return _wrapped(self._fields[key])

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def keys(self) -> list[str]:
        return list(self._fields)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._fields]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._fields == other._fields

    def __repr__(self) -> str:
        return f"Record({', '.join(f'{key}={self[key]!r}' for key in self)})"

    def to_dict(self) -> dict[str, Any]:
        """A copy of the JSON."""
        return dict(json.loads(json.dumps(self._fields)))


class Roots(Record):
    inside: int
    boundary: int
    outside: int


class Verified(Record):
    """An accepted certificate. It prints as the problem and the claim that were checked."""

    holds: bool
    problem: Record
    claim: Record

    def __init__(self, fields: str, text: str) -> None:
        super().__init__(json.loads(fields))
        self._text = text

    def __repr__(self) -> str:
        return self._text


class Failure:
    """In a batch, the place of a problem that raised `error`. It is false."""

    stable = None

    def __init__(self, error: Exception) -> None:
        self.error = error

    def __bool__(self) -> bool:
        return False

    def __repr__(self) -> str:
        return f"Failure({self.error!r})"


class Result(Record):
    """The answer to one command. It is true where the command line exits with 0."""

    warnings: list[str]

    def __init__(self, words: list[str], data: bytes) -> None:
        self._request = (words, data)
        self._documents: dict[str, str | None] = {}
        self._reply: _native.Reply | None = None
        try:
            self._reply = _native.Reply(words, data)
            fields, self._text, self._holds = self._reply.summary()
        except Undecided as error:
            if words[0] != "check":
                raise
            fields = json.dumps({"stable": None, "verdict": "undecided", "reason": str(error), "warnings": []})
            self._text, self._holds = f"undecided: {error}", False
        super().__init__(json.loads(fields))

    def __getstate__(self) -> dict[str, Any]:
        """The native part stays behind. The same request gives it again, if a document is asked for."""
        return {**self.__dict__, "_reply": None}

    def __bool__(self) -> bool:
        return self._holds

    def __repr__(self) -> str:
        return self._text

    def _document(self, kind: str) -> str | None:
        if kind not in self._documents:
            if self._reply is None and self._fields.get("verdict") == "undecided":
                raise Undecided(self._text.removeprefix("undecided: "))
            self._reply = self._reply or _native.Reply(*self._request)
            self._documents[kind] = self._reply.document(kind)
        return self._documents[kind]

    @property
    def certificate(self) -> str:
        """The proof as JSON text. It is written and checked on first use."""
        return self._document("certificate") or ""

    def to_svg(self) -> str:
        """The plot that --plot draws."""
        plot = self._document("plot")
        if plot is None:
            raise InputError("this answer has no plot")
        return plot

    def to_html(self) -> str:
        """The page that --report writes."""
        return self._document("report") or ""

    def report(self, path: str | os.PathLike[str]) -> None:
        """Writes that page, whole or not at all."""
        page, target = self.to_html(), Path(path).resolve()
        target.parent.stat()
        with tempfile.TemporaryDirectory(dir=target.parent) as folder:
            staged = Path(folder, target.name)
            staged.write_bytes(page.encode())
            staged.replace(target)

    def _repr_html_(self) -> str:
        plot = None if self._fields.get("verdict") == "undecided" else self._document("quick-plot")
        # As an image, a plot shares no identifiers with the notebook's other plots.
        image = f'<img alt="plot" src="data:image/svg+xml;base64,{base64.b64encode(plot.encode()).decode()}">' if plot else ""
        headline, _, rest = html.escape(self._text).partition("\n")
        return f"<div><pre><b>{headline}</b>\n{rest}</pre>{image}</div>"


class Answer(Result):
    """From `check`. `stable` is None if it is undecided."""

    stable: bool | None
    verdict: str
    roots: Roots
    method: str | None
    witness: Record | None
    sections: list[Record] | None
    margin: Real | None
    discs: list[Record] | None


class Range(Result):
    intervals: list[Record]
    cells: list[Record] | None


class Conditions(Result):
    conditions: list[str]


class Map(Result):
    cells: list[Record]


class Quantization(Result):
    failing_bits: list[int]
    safe_from: int | None


class Radius(Result):
    stable: bool
    radius: Real
    perturbation: Record | None
    frequency: Real | None
    cause: str | None


class Margins(Result):
    stable: bool
    gain_crossovers: list[Record] | None
    phase_crossovers: list[Record] | None
    phase_margin_deg: Real | None
    delay_margin: Real | None
    gain_range: list[Record] | None


class Peak(Result):
    """From `norm`."""

    hinf: Real | None
    frequency: Real | None
    holds: bool | None


class Response(Result):
    points: list[Record]
    holds: bool | None


class Realness(Result):
    """From `spr`."""

    holds: bool
    radius: Real | None


class Popov(Result):
    sector: Real
    linear_limit: Real


class Design(Result):
    controller: str | None
    filter: str | None
    vertices: list[str] | None
    volume: Real | None
    radius: Real | None
    rules: list[Record] | None
    bounds: list[Record] | None
    holds: bool | None
