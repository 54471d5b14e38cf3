"""The speed workloads, as exact data with descending coefficients."""

import math
import random
from fractions import Fraction


def step_up(reflections: list[float]) -> list[float]:
    """The predictor polynomial, computed in binary64."""
    a = [1.0]
    for k in reflections:
        a = [x + k * y for x, y in zip([*a, 0.0], [0.0, *a[::-1]], strict=True)]
    return a


def multiply(a: list[int], b: list[int]) -> list[int]:
    c = [0] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            c[i + j] += x * y
    return c


def uniform(rng: random.Random, degree: int, bits: int) -> list[int]:
    return [rng.randint(-(2**bits), 2**bits) for _ in range(degree + 1)]


def predictor(seed: int, degree: int) -> list[int]:
    """Stable, and scaled to integers."""
    rng = random.Random(seed)
    a = step_up([rng.uniform(-1, 1) * min(0.95, 1.5 / m**0.5) for m in range(1, degree + 1)])
    scale = max(Fraction(v).denominator for v in a)
    return [int(Fraction(v) * scale) for v in a]


def scattered(seed: int, degree: int) -> list[int]:
    """Random coefficients, whose roots crowd both sides of the circle."""
    return uniform(random.Random(seed), degree, 52)


def bessel(degree: int) -> list[int]:
    f, n = math.factorial, degree
    return [f(2 * n - k) // (2 ** (n - k) * f(k) * f(n - k)) for k in range(n, -1, -1)]


def with_boundary_roots(seed: int) -> list[int]:
    """A random factor of degree 300 times a symmetric one of degree 200."""
    rng = random.Random(seed)
    half = uniform(rng, 100, 20)
    return multiply(uniform(rng, 300, 20), half + half[-2::-1])


def filters(seed: int, count: int) -> str:
    """Denominators of order 8, one to a line, of which about one in seven is unstable."""
    rng = random.Random(seed)
    rows = (step_up([rng.uniform(-1.02, 1.02) for _ in range(8)]) for _ in range(count))
    return "".join(" ".join(map(repr, row)) + "\n" for row in rows)


def gain_range(seed: int) -> str:
    """A stable plant of degree 40, plus K times a random numerator."""
    rng = random.Random(seed)
    plant = [1]
    for _ in range(20):
        plant = multiply(plant, [1, rng.randint(1, 30), rng.randint(1, 900)])
    p, q = (
        "+".join(f"({c})*s^{k}" for k, c in enumerate(part[::-1]))
        for part in (plant, uniform(rng, 35, 30))
    )
    return f"{p}+K*({q})"


def general_monic(variable: str, degree: int) -> str:
    return "+".join([f"{variable}^{degree}", *(f"a{k}*{variable}^{k}" for k in range(degree))])


def bidisc(seed: int, degree: int) -> list[list[int]]:
    """Rows are powers of z1. The constant term is large enough for stability, but far from dominant."""
    rng = random.Random(seed)
    grid = [uniform(rng, degree, 16) for _ in range(degree + 1)]
    grid[0][0] = 2 * degree * 2**16
    return grid
