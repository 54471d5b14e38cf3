"""Numbers and SymPy expressions as text that stands for exactly their values."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from typing import Any

from ._errors import InputError, LimitError

# Longer numbers are over the limit of a literal, and slow to print.
MOST_BITS = 330_000
SHORT_BITS = 2000


def is_a(value: object, module: str, *names: str) -> bool:
    """Only a library that is already imported can have made the value, so none is imported here."""
    library = sys.modules.get(module)
    return any(isinstance(value, getattr(library, name, ())) for name in names)


def is_sequence(value: Any) -> bool:
    """Sets and mappings have no order to read, and NumPy's polynomials have one of their own."""
    if isinstance(value, (str, bytes, bytearray, memoryview, Mapping, AbstractSet)) or is_polynomial(value):
        return False
    return is_a(value, "sympy", "MatrixBase") or isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def is_polynomial(value: object) -> bool:
    return is_a(value, "numpy", "poly1d") or is_a(value, "numpy.polynomial._polybase", "ABCPolyBase")


def integer(value: int) -> str:
    if value.bit_length() > MOST_BITS:
        raise LimitError("a number is over the limit of 100,000 digits")
    # str() refuses long integers, and Decimal does not.
    return str(value) if value.bit_length() < SHORT_BITS else str(Decimal(value))


def fraction(value: Any) -> Fraction:
    """A float is the binary number that it is."""
    if isinstance(value, bool) or is_a(value, "numpy", "bool_") or is_a(value, "numpy.ma.core", "MaskedConstant"):
        raise InputError(f"{value!r} is not a number")
    if is_a(value, "sympy", "Float"):
        value = sys.modules["sympy"].Rational(value)
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) > MOST_BITS:
        raise LimitError("a number is over the limit of 100,000 digits")
    if not hasattr(value, "as_integer_ratio"):
        raise InputError(f"expected a number, but found {type(value).__name__}")
    try:
        return Fraction(*map(int, value.as_integer_ratio()))
    except (ValueError, OverflowError):
        raise InputError(f"every number must be finite, and one is {value}") from None


def real(value: Any) -> str:
    """One literal where there is one, since `numbers` and `rounded` act on each literal."""
    own = fraction(value)
    top, bottom = own.numerator, own.denominator
    if isinstance(value, Decimal):
        return str(value)
    if bottom == 1:
        return integer(top)
    if bottom.bit_count() == 1 and not isinstance(value, numbers.Rational):
        return f"{top:#x}p-{bottom.bit_length() - 1}"
    return f"{integer(top)}/{integer(bottom)}"


def entry(value: Any) -> str:
    """A number, a SymPy expression, or a text that is read as typed."""
    if isinstance(value, str):
        if min(accumulate((c == "(") - (c == ")") for c in value), default=0) < 0:
            raise InputError(f"the entry {value[:40]!r} closes a parenthesis that it did not open")
        return f"({value})"
    if is_a(value, "sympy", "Basic"):
        return symbolic(value)
    if is_a(value, "numpy", "ndarray") and value.ndim == 0 and not is_a(value, "numpy.ma", "MaskedArray"):
        return entry(value[()])
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        return real(value.real) if value.imag == 0 else f"({real(value.real)}+({real(value.imag)})*i)"
    return real(value)


def listed(values: Any, depth: int = 0) -> str:
    """In brackets, with rows in brackets of their own."""
    if not is_sequence(values):
        return entry(values)
    if depth == 2:
        raise InputError("an array may have at most two dimensions")
    if is_a(values, "numpy", "matrix") or is_a(values, "sympy", "MatrixBase"):
        values = values.tolist()
    return f"[{', '.join(listed(value, depth + 1) for value in values)}]"


def symbolic(node: Any) -> str:
    """SymPy's own text would round its floats."""
    sympy = sys.modules["sympy"]
    if node.is_Rational or node.is_Float:
        return f"({real(node)})"
    if node is sympy.I:
        return "i"
    if node.is_Symbol:
        if not node.name.isidentifier() or node.name in ("i", "j", "I", "e", "E"):
            raise InputError(f"a symbol may not be called {node.name!r}; rename it with subs()")
        return str(node.name)
    if node.is_Add:
        return f"({' + '.join(map(symbolic, node.args))})"
    if node.is_Mul:
        return f"({'*'.join(map(symbolic, node.args))})"
    if isinstance(node, sympy.exp):
        return f"exp({symbolic(node.args[0])})"
    if node.is_Pow:
        if node.base.is_number and not node.exp.is_Integer:
            raise InputError(f"{node} is not rational; give it as a float, or as a symbol with an interval in where")
        # A float as an order is a decimal that nobody meant as a binary fraction of 53 bits.
        power = sympy.Rational(str(node.exp)) if node.exp.is_Float else node.exp
        base = symbolic(node.base)
        return f"(1/{base}^{symbolic(-power)})" if power.is_negative else f"({base}^{symbolic(power)})"
    raise InputError(f"{node} is not supported: an expression has rational or complex numbers, symbols, powers and exp")
