"""The systems of NumPy, SciPy, python-control and SymPy as the text of an input."""

from __future__ import annotations

import math
import os
import sys
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from ._errors import InputError, LimitError
from ._numbers import entry, fraction, is_a, is_sequence, listed, symbolic

MOST_BYTES = 64 << 20
MOST_LOOP_STATES = 200
LOOP_COMMANDS = ("margins", "norm", "response", "spr", "popov", "design controller", "design bounds", "design pi")
SOS_COLUMNS = 6


@dataclass
class Source:
    data: bytes
    # The options that the object implies. The caller's own come first.
    implied: dict[str, Any] = field(default_factory=dict)


@dataclass
class Transfer:
    """Both sides as expressions. `period` is 0 in continuous time, and None if the time is not known."""

    sides: tuple[str, str]
    period: Any

    def expression(self) -> str:
        return "({})/({})".format(*self.sides)


def variable(period: Any) -> str:
    return "x" if period is None else "z" if period else "s"


def flat(values: Any) -> list[Any]:
    if is_a(values, "numpy", "matrix"):
        values = values.A
    return [item for value in values for item in flat(value)] if is_sequence(values) else [values]


def of_coefficients(top: Any, bottom: Any, period: Any) -> Transfer:
    def side(descending: Any) -> str:
        if getattr(descending, "ndim", 1) > 1 and len(descending) > 1:
            raise InputError("this system has several outputs; give one transfer function, or the state matrix")
        return " + ".join(f"({entry(c)})*{variable(period)}^{k}" for k, c in enumerate(reversed(flat(descending))))

    return Transfer((side(top), side(bottom)), period)


def of_roots(zeros: Any, poles: Any, gain: Any, period: Any) -> Transfer:
    def side(factor: Any, roots: Any) -> str:
        x = variable(period)
        return f"({entry(factor)})*{x}^0" + "".join(f"*({x} - ({entry(root)}))" for root in flat(roots))

    return Transfer((side(gain, zeros), side(1, poles)), period)


def of_states(matrices: Any, period: Any) -> Transfer:
    """By the recursion of Faddeev and LeVerrier, in integers. Nothing is cancelled, so every mode stays a pole."""
    a, b, c, d = ([fraction(value) for value in flat(matrix)] for matrix in matrices)
    n = math.isqrt(len(a))
    if (len(a), len(b), len(c), len(d)) != (n * n, n, n, 1):
        raise InputError("this command takes a system with one input and one output")
    if n > MOST_LOOP_STATES:
        raise LimitError(f"the order of the system is over the limit of {MOST_LOOP_STATES}")
    scale = math.lcm(*(value.denominator for value in a))
    rows = [[int(a[r * n + k] * scale) for k in range(n)] for r in range(n)]
    adjugate = [[int(r == k) for k in range(n)] for r in range(n)]
    top, bottom = [d[0]], [Fraction(1)]
    for step in range(1, n + 1):
        through = sum(c[r] * sum(x * y for x, y in zip(adjugate[r], b, strict=True)) for r in range(n))
        columns = list(zip(*adjugate, strict=True))
        adjugate = [[sum(x * y for x, y in zip(row, column, strict=True) if x) for column in columns] for row in rows]
        coefficient = -sum(adjugate[r][r] for r in range(n)) // step
        for r in range(n):
            adjugate[r][r] += coefficient
        bottom.append(Fraction(coefficient, scale**step))
        top.append(Fraction(through) / scale ** (step - 1) + d[0] * bottom[-1])
    return of_coefficients(top, bottom, period)


def period_of(system: Any) -> Any:
    return 0 if is_a(system, "scipy.signal", "lti") else system.dt


def states_of(system: Any) -> tuple[Any, Any] | None:
    if is_a(system, "scipy.signal", "StateSpace") or is_a(system, "control", "StateSpace"):
        return (system.A, system.B, system.C, system.D), period_of(system)
    if isinstance(system, tuple) and len(system) == 4 and is_sequence(system[0]):
        return system, None
    return None


def transfer_of(system: Any) -> Transfer | None:
    if states := states_of(system):
        return of_states(*states)
    if is_a(system, "scipy.signal", "TransferFunction"):
        return of_coefficients(system.num, system.den, period_of(system))
    if is_a(system, "scipy.signal", "ZerosPolesGain"):
        return of_roots(system.zeros, system.poles, system.gain, period_of(system))
    if is_a(system, "control", "TransferFunction"):
        if not system.issiso():
            raise InputError("this system has several inputs or outputs; give one transfer function, or a state-space model")
        return of_coefficients(system.num[0][0], system.den[0][0], system.dt)
    if isinstance(system, tuple) and len(system) == 3 and is_sequence(system[0]):
        return of_roots(system[0], system[1], system[2], None)
    if is_a(system, "sympy.physics.control", "TransferFunction"):
        x = symbolic(system.var)
        return Transfer((f"{symbolic(system.num)}*{x}^0", f"{symbolic(system.den)}*{x}^0"), None)
    return None


def expression(system: Any) -> str:
    """For a compensator, a template, or one plant of a list."""
    if isinstance(system, str):
        return system
    transfer = transfer_of(system)
    return transfer.expression() if transfer else entry(system)


def timing(period: Any, command: str) -> dict[str, Any]:
    has_period = period and period is not True and command in LOOP_COMMANDS and command not in ("design controller", "design pi")
    return {"dt": period} if has_period else {}


def denominator(term: Any) -> Any:
    """SymPy moves exp(-s) below the line, but a delay has no pole."""
    sympy = sys.modules["sympy"]
    return term.as_numer_denom()[1].replace(sympy.exp, lambda _: sympy.S.One)


def of_sympy(system: Any, command: str, options: dict[str, Any]) -> Source:
    if is_a(system, "sympy", "MatrixBase"):
        if 1 in system.shape:
            return Source(listed(list(system)).encode())
        return Source(listed(system).encode(), {} if command in LOOP_COMMANDS else {"format": "matrix"})
    if is_a(system, "sympy", "Poly"):
        return Source(symbolic(system.as_expr()).encode(), {"var": symbolic(system.gen)} if system.is_univariate else {})
    if is_a(system, "sympy", "Equality"):
        return Source(f"{symbolic(system.lhs)} = {symbolic(system.rhs)}".encode())
    if system.is_Add and command not in LOOP_COMMANDS and not options.get("zeros"):
        names = {str(symbol) for symbol in system.free_symbols}
        variables = {options.get("var")} & names or {"s", "z", "x", "z1", "z2"} & names or names
        if variables & {str(symbol) for term in system.args for symbol in denominator(term).free_symbols}:
            raise InputError(
                "this sum has the variable in a denominator, so either its zeros or its poles could be meant; pass zeros=True, or together() for its poles"
            )
    return Source(symbolic(system).encode())


def of_array(system: Any, command: str, options: dict[str, Any]) -> Source:
    items = system if hasattr(system, "ndim") else list(system)
    if (
        command == "design controller"
        and isinstance(system, list)
        and any(isinstance(item, str) or transfer_of(item) or is_a(item, "sympy", "Expr") for item in items)
    ):
        return Source(f"[{', '.join(map(expression, items))}]".encode())
    if isinstance(system, tuple) and len(items) == 2 and any(map(is_sequence, items)):
        top, bottom = (listed(side if is_sequence(side) else [side]) for side in items)
        return Source(f"({top}, {bottom})".encode())
    shape: tuple[int, ...] = getattr(system, "shape", ())
    # Six rows of six could be a state matrix.
    is_sos = len(shape) == 2 and shape[1] == SOS_COLUMNS != shape[0] and is_a(system, "numpy", "ndarray") and (system[:, 3] == 1).all()
    return Source(listed(items).encode(), {"format": "sos"} if is_sos and not options.get("select") else {})


def read(path: os.PathLike[str]) -> bytes:
    with Path(path).open("rb") as file:
        data = file.read(MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        raise LimitError(f"{path} is over the limit of {MOST_BYTES >> 20} MiB")
    return data


def source(system: Any, command: str, options: dict[str, Any]) -> Source:
    """A string is always the input itself. A file is given as a path object."""
    if isinstance(system, (str, bytes)):
        return Source(system.encode(errors="replace") if isinstance(system, str) else system)
    if isinstance(system, os.PathLike):
        return Source(read(system))
    if command not in LOOP_COMMANDS and (states := states_of(system)):
        (matrix, *_), period = states
        region = {} if period is None else {"region": "schur" if period else "hurwitz"}
        return Source(listed(matrix).encode(), {"format": "matrix", **region})
    if command == "response" and is_a(system, "control", "TransferFunction") and not system.issiso():
        rows = [
            [of_coefficients(*sides, system.dt).expression() for sides in zip(*row, strict=True)]
            for row in zip(system.num, system.den, strict=True)
        ]
        return Source(f"[{'; '.join(', '.join(row) for row in rows)}]".encode(), timing(system.dt, command))
    if transfer := transfer_of(system):
        own = {"var": symbolic(system.var)} if is_a(system, "sympy", "Basic") else {}
        return Source("tf({}, {})".format(*transfer.sides).encode(), {**timing(transfer.period, command), **own})
    if is_a(system, "sympy", "Basic", "MatrixBase"):
        return of_sympy(system, command, options)
    if is_a(system, "numpy", "poly1d"):
        return Source(listed(system.coeffs).encode(), {"order": "descending"})
    if is_a(system, "numpy.polynomial._polybase", "ABCPolyBase"):
        if not is_a(system, "numpy.polynomial", "Polynomial") or list(system.domain) != list(system.window):
            raise InputError("these are not coefficients of powers of the variable; use convert(kind=Polynomial), which rounds them")
        return Source(listed(system.coef).encode(), {"order": "ascending"})
    if is_sequence(system):
        return of_array(system, command, options)
    raise InputError(
        f"{type(system).__name__} is no system that stabcert reads; give an expression, coefficients, or a system of SciPy, python-control or SymPy"
    )
