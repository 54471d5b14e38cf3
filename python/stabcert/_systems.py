"""The systems of NumPy, SciPy, python-control and SymPy as the text of an input."""

from __future__ import annotations

import math
import os
import sys
import time
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from ._errors import InputError, LimitError, Undecided
from ._numbers import entry, fraction, is_a, is_polynomial, is_sequence, listed, symbolic

MOST_BYTES = 64 << 20
MOST_LOOP_STATES = 200
LOOP_COMMANDS = ("margins", "norm", "response", "spr", "popov", "design controller", "design bounds", "design pi")
FILE_ENDINGS = (".csv", ".txt", ".npy", ".mat", ".json", ".fcf", ".html")
SOS_COLUMNS = 6
DEFAULT_TIMEOUT = 300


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


def seconds(timeout: Any) -> float:
    try:
        return DEFAULT_TIMEOUT if timeout is None else float(timeout)
    except (TypeError, ValueError):
        raise InputError("timeout must be a number of seconds") from None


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


def of_states(matrices: Any, period: Any, timeout: Any) -> Transfer:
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
    top, bottom, deadline = [d[0]], [Fraction(1)], time.monotonic() + seconds(timeout)
    for step in range(1, n + 1):
        if time.monotonic() > deadline:
            raise Undecided("the time ran out while the states were turned into a transfer function; raise the timeout")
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
    return 0 if is_a(system, "scipy.signal", "lti") else system.dt or True if is_a(system, "scipy.signal", "dlti") else system.dt


def is_table(value: Any) -> bool:
    if hasattr(value, "ndim"):
        return bool(value.ndim == 2)
    return isinstance(value, (list, tuple)) and len(value) > 0 and is_sequence(value[0])


def is_parts(system: Any, options: dict[str, Any]) -> bool:
    """Whether this is one of SciPy's tuples. With a format, a tuple is rows like any other sequence."""
    return isinstance(system, tuple) and len(system) > 2 and is_sequence(system[0]) and options.get("format") in (None, "zpk")


def states_of(system: Any, options: dict[str, Any]) -> tuple[Any, Any] | None:
    if is_a(system, "scipy.signal", "StateSpace") or is_a(system, "control", "StateSpace"):
        return (system.A, system.B, system.C, system.D), period_of(system)
    if is_parts(system, options) and len(system) in (4, 5) and is_table(system[0]):
        return system[:4], system[4] or True if len(system) == 5 else None
    return None


def of_parts(system: tuple[Any, ...], options: dict[str, Any]) -> Transfer:
    """SciPy writes (num, den, dt) and (z, p, k) alike. Only its numerators are 2-D, and only poles are complex."""
    if len(system) > 4 or any(map(is_sequence, system[2:])) or not is_sequence(system[1]):
        raise InputError("this tuple is none of (b, a), (z, p, k) and (A, B, C, D); if it holds rows, give format")
    if len(system) == 3 and is_table(system[0]):
        return of_coefficients(system[0], system[1], system[2] or True)
    is_complex = any(isinstance(root, complex) or is_a(root, "numpy", "complexfloating") for root in flat(system[1]))
    if len(system) == 3 and not is_complex and options.get("format") != "zpk":
        raise InputError('this tuple may be (z, p, k) or (num, den, dt); give format="zpk", or pass signal.dlti(num, den, dt=dt)')
    return of_roots(system[0], system[1], system[2], system[3] or True if len(system) == 4 else None)


def transfer_of(system: Any, options: dict[str, Any]) -> Transfer | None:
    if states := states_of(system, options):
        return of_states(*states, options.get("timeout"))
    if is_a(system, "scipy.signal", "TransferFunction"):
        return of_coefficients(system.num, system.den, period_of(system))
    if is_a(system, "scipy.signal", "ZerosPolesGain"):
        return of_roots(system.zeros, system.poles, system.gain, period_of(system))
    if is_a(system, "control", "TransferFunction"):
        if not system.issiso():
            raise InputError("this system has several inputs or outputs; give one transfer function, or a state-space model")
        return of_coefficients(system.num[0][0], system.den[0][0], system.dt)
    if is_parts(system, options):
        return of_parts(system, options)
    if is_a(system, "sympy.physics.control", "TransferFunction"):
        x = symbolic(system.var)
        return Transfer((f"{symbolic(system.num)}*{x}^0", f"{symbolic(system.den)}*{x}^0"), None)
    return None


def expression(system: Any) -> str:
    """For a compensator, a template, or one plant of a list."""
    if isinstance(system, str):
        return system
    transfer = transfer_of(system, {})
    return transfer.expression() if transfer else entry(system)


def timing(period: Any, command: str) -> dict[str, Any]:
    has_period = period and period is not True and command in LOOP_COMMANDS and command not in ("design controller", "design pi")
    return {"dt": period} if has_period else {}


def denominator(term: Any) -> Any:
    """SymPy moves exp(-s) below the line, but a delay has no pole."""
    sympy = sys.modules["sympy"]
    return term.as_numer_denom()[1].replace(sympy.exp, lambda _: sympy.S.One)


def is_laurent(system: Any, variables: set[str]) -> bool:
    """Whether a sum has the variable in a denominator, and nothing shows that to be meant as a pole."""
    sympy = sys.modules["sympy"]

    def divides(terms: Any) -> bool:
        return any(variables & set(map(str, denominator(term).free_symbols)) for term in terms.args)

    has_other_poles = any(variables & set(map(str, own.free_symbols)) for own in denominator(system).atoms(sympy.Add))
    return bool(system.is_Add and divides(system) or not has_other_poles and any(map(divides, system.atoms(sympy.Add))))


def of_sympy(system: Any, command: str, options: dict[str, Any]) -> Source:
    if is_a(system, "sympy", "MatrixBase"):
        if min(system.shape) == 1 < max(system.shape):
            return Source(listed(list(system)).encode())
        return Source(listed(system).encode(), {} if command in LOOP_COMMANDS else {"format": "matrix"})
    if is_a(system, "sympy", "Poly"):
        if not all(generator.is_Symbol for generator in system.gens):
            raise InputError("the generators of a Poly must be symbols; pass its as_expr()")
        return Source(symbolic(system.as_expr()).encode(), {"var": symbolic(system.gen)} if system.is_univariate else {})
    if is_a(system, "sympy", "Equality"):
        return Source(f"{symbolic(system.lhs)} = {symbolic(system.rhs)}".encode())
    text, names = symbolic(system), set(map(str, system.free_symbols))
    variables = {str(options.get("var"))} & names or {"s", "z", "x", "z1", "z2"} & names or names
    if command not in LOOP_COMMANDS and not options.get("zeros") and is_laurent(system, variables):
        raise InputError(
            "a sum has the variable in a denominator, so either its zeros or its poles could be meant; "
            "pass zeros=True, or together() for its poles"
        )
    return Source(text.encode())


def of_array(system: Any, command: str, options: dict[str, Any]) -> Source:
    items = system if hasattr(system, "ndim") else list(system)
    if command == "design controller" and any(
        isinstance(item, str) or transfer_of(item, {}) or is_a(item, "sympy", "Expr") for item in items
    ):
        return Source(f"[{', '.join(map(expression, items))}]".encode())
    if isinstance(system, tuple) and len(items) == 2 and any(map(is_sequence, items)) and options.get("format") in (None, "ba"):
        top, bottom = (listed(flat(side) if not is_table(side) or len(side) == 1 else side) for side in items)
        return Source(f"({top}, {bottom})".encode())
    shape: tuple[int, ...] = system.shape if is_a(system, "numpy", "ndarray") else ()
    # Six rows of six could be a state matrix. An analog section of the first order has a0 = 0.
    leads = {0, 1} if options.get("region") == "hurwitz" else {1}
    is_sos = len(shape) == 2 and shape[1] == SOS_COLUMNS != shape[0] and set(flat(system[:, 3])) <= leads
    return Source(listed(items).encode(), {"format": "sos"} if is_sos else {"format": "matrix"} if shape == (1, 1) else {})


def read(path: os.PathLike[str]) -> bytes:
    with Path(path).open("rb") as file:
        data = file.read(MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        raise LimitError(f"{path} is over the limit of {MOST_BYTES >> 20} MiB")
    return data


def source(system: Any, command: str, options: dict[str, Any]) -> Source:
    """A string is always the input itself. A file is given as a path object."""
    if isinstance(system, str):
        if Path(system[-20:]).suffix in FILE_ENDINGS:
            raise InputError("a string is never a file's name; pass a pathlib.Path")
        return Source(system.encode(errors="replace"))
    if isinstance(system, (bytes, bytearray)):
        return Source(bytes(system))
    if isinstance(system, os.PathLike):
        return Source(read(system))
    states = states_of(system, options)
    if states and flat(states[0][0]) and command not in LOOP_COMMANDS and not options.get("zeros"):
        (matrix, *_), period = states
        region = {} if period is None else {"region": "schur" if period else "hurwitz"}
        return Source(listed(matrix).encode(), {"format": "matrix", **region})
    if command == "response" and is_a(system, "control", "TransferFunction") and not system.issiso():
        rows = [
            [of_coefficients(*sides, system.dt).expression() for sides in zip(*row, strict=True)]
            for row in zip(system.num, system.den, strict=True)
        ]
        return Source(f"[{'; '.join(', '.join(row) for row in rows)}]".encode(), timing(system.dt, command))
    if transfer := transfer_of(system, options):
        own = {"var": symbolic(system.var)} if is_a(system, "sympy", "Basic") else {}
        return Source("tf({}, {})".format(*transfer.sides).encode(), {**timing(transfer.period, command), **own})
    if is_a(system, "sympy", "Basic", "MatrixBase"):
        return of_sympy(system, command, options)
    if is_a(system, "numpy", "poly1d"):
        return Source(listed(system.coeffs).encode(), {"order": "descending"})
    if is_polynomial(system):
        if not is_a(system, "numpy.polynomial", "Polynomial") or list(system.domain) != list(system.window):
            raise InputError("these are not coefficients of powers of the variable; use convert(kind=Polynomial), which rounds them")
        return Source(listed(system.coef).encode(), {"order": "ascending"})
    if is_sequence(system) and not is_a(system, "control", "InputOutputSystem"):
        return of_array(system, command, options)
    raise InputError(
        f"{type(system).__name__} is no system that stabcert reads; give an expression, coefficients, or a system of SciPy, python-control or SymPy"
    )
