"""`check_many`: the rows of an array, several to a vector."""

from __future__ import annotations

import operator
import sys
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any, SupportsIndex

from . import _native
from ._errors import InputError, LimitError
from ._numbers import is_a, is_sequence, listed
from ._options import words
from ._results import Answer

VERDICTS = ("stable", "marginal", "unstable", "undecided")
# Every integer up to this size is a binary64 number.
EXACT_INTEGERS = 2**53


def as_binary64(rows: Any) -> bytes | None:
    """The rows end to end, if that rounds no entry."""
    if is_a(rows, "numpy", "ndarray") and not is_a(rows, "numpy.ma", "MaskedArray"):
        kind, size = rows.dtype.kind, rows.dtype.itemsize
        is_exact = kind == "f" and size <= 8 or kind in "iu" and -EXACT_INTEGERS <= int(rows.min()) <= int(rows.max()) <= EXACT_INTEGERS
        return bytes(rows.astype("=f8", copy=False).tobytes()) if is_exact else None
    if len({len(row) for row in rows}) == 1 and all(
        isinstance(x, float) or type(x) is int and abs(x) <= EXACT_INTEGERS for row in rows for x in row
    ):
        return array("d", (x for row in rows for x in row)).tobytes()
    return None


class Verdicts:
    """One entry for each row. The columns are NumPy arrays if NumPy is imported, and otherwise lists.

    `verdicts[k]` is the whole answer for row k, with its certificate. An undecided row is not stable, and has no counts.
    """

    def __init__(self, rows: Any, options: dict[str, Any]) -> None:
        if is_a(rows, "numpy", "matrix") or is_a(rows, "pandas", "DataFrame"):
            rows = sys.modules["numpy"].asarray(rows, dtype=None if hasattr(rows, "dtype") else object)
        if is_sequence(rows) and (not hasattr(rows, "ndim") or rows.ndim == 1):
            rows = [list(row) if isinstance(row, Iterator) else row for row in rows]
        if not is_sequence(rows) or getattr(rows, "ndim", 2) != 2 or not hasattr(rows, "ndim") and not all(map(is_sequence, rows)):
            raise InputError("check_many takes a 2-D array, with the coefficients of one polynomial to a row")
        self._words, self._accepts = words("check", {**options, "format": "list"}), 1 + bool(options.get("allow_marginal"))
        self._width = len(rows[0]) if len(rows) else 0
        self._values = as_binary64(rows) if self._width else None
        self._texts = [listed(row) for row in rows] if self._values is None else []
        self._table = self._one_by_one() if self._values is None else _native.check_rows(self._words, self._values, self._width)

    def _one_by_one(self) -> bytes:
        table = array("i")
        for k in range(len(self._texts)):
            try:
                fields = self[k]._fields
            except (InputError, LimitError) as error:
                raise type(error)(f"row {k}: {error}") from None
            counts = fields.get("roots", {})
            table.extend([VERDICTS.index(fields["verdict"]), *(counts.get(place, 0) for place in ("inside", "boundary", "outside"))])
        return table.tobytes()

    def _column(self, index: int) -> Any:
        numpy = sys.modules.get("numpy")
        return numpy.frombuffer(self._table, "=i4")[index::4].astype(int) if numpy else array("i", self._table)[index::4].tolist()

    @property
    def stable(self) -> Any:
        indices = self._column(0)
        return [index < self._accepts for index in indices] if isinstance(indices, list) else indices < self._accepts

    @property
    def verdict(self) -> Any:
        indices = self._column(0)
        return [VERDICTS[index] for index in indices] if isinstance(indices, list) else sys.modules["numpy"].array(VERDICTS)[indices]

    @property
    def inside(self) -> Any:
        return self._column(1)

    @property
    def boundary(self) -> Any:
        return self._column(2)

    @property
    def outside(self) -> Any:
        return self._column(3)

    def __len__(self) -> int:
        return len(self._texts) if self._values is None else len(self._values) // (8 * self._width)

    def __bool__(self) -> bool:
        raise TypeError("there is one verdict for each row; use all(verdicts.stable) or len(verdicts)")

    def __getitem__(self, index: SupportsIndex) -> Answer:
        k, size = range(len(self))[operator.index(index)], 8 * self._width
        text = self._texts[k] if self._values is None else listed(array("d", self._values[k * size : (k + 1) * size]))
        return Answer(self._words, text.encode())

    def __iter__(self) -> Iterator[Answer]:
        return (self[k] for k in range(len(self)))

    def __repr__(self) -> str:
        counts = Counter(array("i", self._table)[::4])
        return f"{len(self)} rows" + "".join(f", {counts[index]} {name}" for index, name in enumerate(VERDICTS) if counts[index])


def check_many(
    rows: Any, *, region: str | Iterable[str], order: str | None = None, allow_marginal: bool = False, timeout: float | None = None
) -> Verdicts:
    """Decides each row of a 2-D array as `check` would, on all cores. The timeout is for each row.

    Real rows of binary64 numbers take the vector path. Those that it cannot prove, and all others, are counted one by one.
    """
    return Verdicts(rows, {"region": region, "order": order, "allow_marginal": allow_marginal, "timeout": timeout})
