"""One function for each command. A keyword is the flag of the same name, and None leaves it at its default."""

from __future__ import annotations

import inspect
import json
import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from . import _native, _results
from ._errors import Error, InputError
from ._options import Common, words
from ._results import Failure, Result, Verified
from ._systems import FILE_ENDINGS, read, source

if TYPE_CHECKING:
    from typing_extensions import Unpack

Kind = TypeVar("Kind", bound=Result)
GOALS = ("controller", "filter", "polytope", "pi", "bounds")


def _posed(command: str, system: Any, options: dict[str, Any]) -> tuple[bytes, dict[str, Any]]:
    own = source(system, command, options)
    if "order" in own.implied and options.get("order") not in (None, own.implied["order"]):
        raise InputError(f"the coefficients of this object are {own.implied['order']}, so leave out order")
    if not isinstance(system, (str, bytes, bytearray, os.PathLike)):
        if options.get("rounded") and re.search(rb"0x|\d/\d", own.data):
            raise InputError("rounded needs the digits as they were printed, so give strings or Decimals")
        if options.get("numbers") not in (None, "exact") and re.search(rb"\d/\d", own.data):
            raise InputError("numbers rounds floats, strings and Decimals, and no fraction; convert it with float()")
    options = {**options, "format": None} if options.get("format") == "zpk" else options
    return own.data, {**own.implied, **{name: value for name, value in options.items() if value is not None}}


def _run(kind: type[Kind], command: str, system: Any, common: Mapping[str, Any], /, **own: Any) -> Kind:
    if unknown := common.keys() - Common.__annotations__.keys():
        raise TypeError(f"{command.split()[0]}() got an unexpected keyword argument {min(unknown)!r}")
    data, options = _posed(command, system, {**common, **own})
    return kind(words(command, options), data)


def check(
    system: Any,
    *,
    method: str | None = None,
    allow_marginal: bool = False,
    margin: bool = False,
    roots: bool = False,
    table: bool = False,
    digits: int | None = None,
    **common: Unpack[Common],
) -> _results.Answer:
    """Is it stable? With intervals in `where`, is every member?

    >>> check([1, -0.9, 0.2], region="schur").roots.inside
    2
    """
    return _run(
        _results.Answer,
        "check",
        system,
        common,
        method=method,
        allow_marginal=allow_marginal,
        margin=margin,
        roots=roots,
        table=table,
        digits=digits,
    )


def range(
    system: Any, *, param: Any = None, allow_marginal: bool = False, digits: int | None = None, **common: Unpack[Common]
) -> _results.Range:
    """For which values of one parameter is it stable?

    >>> range("feedback(K/(s*(s+1)*(s+2)))").intervals[0].to.exact
    Fraction(6, 1)
    """
    return _run(_results.Range, "range", system, common, param=param, allow_marginal=allow_marginal, digits=digits)


def conditions(
    system: Any, *, method: str | None = None, table: bool = False, latex: bool = False, **common: Unpack[Common]
) -> _results.Conditions:
    """Under which inequalities is it stable? Each listed polynomial must be positive.

    >>> conditions("s + a").conditions
    ['a']
    """
    return _run(_results.Conditions, "conditions", system, common, method=method, table=table, latex=latex)


def map(
    system: Any, *, param: Sequence[Any] | None = None, resolution: int | None = None, digits: int | None = None, **common: Unpack[Common]
) -> _results.Map:
    """Where in the plane of two parameters is it stable?

    >>> sum(cell.stable for cell in map("s^2 + a*s + b").cells)
    1
    """
    return _run(_results.Map, "map", system, common, param=param, resolution=resolution, digits=digits)


def quantize(
    system: Any,
    *,
    bits: int | Sequence[int] | None = None,
    rounding: str | None = None,
    structure: str | None = None,
    **common: Unpack[Common],
) -> _results.Quantization:
    """At which fraction lengths is it stable? `bits` is one length, a range, or both ends.

    >>> quantize([1, 0.1, 0.9998], region="schur", bits=(8, 16)).failing_bits
    [8, 9, 10, 11]
    """
    return _run(_results.Quantization, "quantize", system, common, bits=bits, rounding=rounding, structure=structure)


def radius(
    system: Any,
    *,
    norm: str | float | None = None,
    weights: Any = None,
    gauge: Any = None,
    cone: Any = None,
    digits: int | None = None,
    **common: Unpack[Common],
) -> _results.Radius:
    """How far is it from instability, in its parameters or else in its coefficients?

    >>> radius("(s+1)^3 + a*s^2 + b*s", norm=2).radius.decimal
    '2.64575131106459'
    """
    return _run(_results.Radius, "radius", system, common, norm=norm, weights=weights, gauge=gauge, cone=cone, digits=digits)


def margins(system: Any, *, dt: Any = None, digits: int | None = None, **common: Unpack[Common]) -> _results.Margins:
    """Every crossover of an open loop with its margin, or the worst margins of a family.

    >>> margins("4/(s+1)^3").phase_crossovers[0].gain_margin
    2.0
    """
    return _run(_results.Margins, "margins", system, common, dt=dt, digits=digits)


def norm(
    system: Any, *, below: Any = None, band: Any = None, dt: Any = None, digits: int | None = None, **common: Unpack[Common]
) -> _results.Peak:
    """The H-infinity norm, or the greatest one of a family.

    >>> norm("k/(s+1)", where={"k": (1, 3)}).hinf
    3.0
    """
    return _run(_results.Peak, "norm", system, common, below=below, band=band, dt=dt, digits=digits)


def response(
    system: Any,
    *,
    at: Any = None,
    band: Any = None,
    points: int | None = None,
    contains: Any = None,
    dt: Any = None,
    digits: int | None = None,
    **common: Unpack[Common],
) -> _results.Response:
    """The values that it takes at each frequency.

    >>> response("k/(s+1)", where={"k": (1, 3)}, at=[0]).points[0].magnitude.max
    3.0
    """
    return _run(_results.Response, "response", system, common, at=at, band=band, points=points, contains=contains, dt=dt, digits=digits)


def spr(
    system: Any,
    *,
    norm: str | float | None = None,
    weights: Any = None,
    gauge: Any = None,
    cone: Any = None,
    dt: Any = None,
    digits: int | None = None,
    **common: Unpack[Common],
) -> _results.Realness:
    """Is it strictly positive real, and within which radius of its free parameters?

    >>> spr("(s+1)/(s+2)").holds
    True
    """
    return _run(_results.Realness, "spr", system, common, norm=norm, weights=weights, gauge=gauge, cone=cone, dt=dt, digits=digits)


def popov(system: Any, *, dt: Any = None, digits: int | None = None, **common: Unpack[Common]) -> _results.Popov:
    """In which sector is a Lur'e loop around it absolutely stable?

    >>> popov("1/(s+1)^3").linear_limit
    8.0
    """
    return _run(_results.Popov, "popov", system, common, dt=dt, digits=digits)


def design(
    goal: str,
    system: Any,
    *,
    degree: int | None = None,
    template: Any = None,
    start: Mapping[str, Any] | None = None,
    maximize_radius: bool = False,
    common_part: bool = False,
    radius: Any = None,
    norm: str | float | None = None,
    weights: Any = None,
    at: Any = None,
    peak: Any = None,
    tracking: Any = None,
    actuator: Any = None,
    compensator: Any = None,
    cascade: bool = False,
    dt: Any = None,
    digits: int | None = None,
    **common: Unpack[Common],
) -> _results.Design:
    """Finds and proves a "controller", a "filter", a "polytope", "pi" rules or QFT "bounds". A failed search raises Undecided.

    >>> found = design("controller", "k/(s-1)", where={"k": (1, 2)}, degree=0)
    >>> check(f"feedback({found.controller}*k/(s-1))", where={"k": (1, 2)}).stable
    True
    """
    if goal not in GOALS:
        raise InputError(f"the design must be one of {', '.join(GOALS)}")
    search = {"degree": degree, "template": template, "start": start, "maximize_radius": maximize_radius, "common_part": common_part}
    limits = {"at": at, "peak": peak, "tracking": tracking, "actuator": actuator, "compensator": compensator, "cascade": cascade}
    return _run(
        _results.Design,
        f"design {goal}",
        system,
        common,
        **search,
        **limits,
        radius=radius,
        norm=norm,
        weights=weights,
        dt=dt,
        digits=digits,
    )


def verify(certificate: str | bytes | os.PathLike[str] | Mapping[str, Any], *, against: Any = None, **options: Any) -> Verified:
    """Runs the checker, and raises Rejected unless the proof holds. That may be a proof of instability.

    `against` is your own system, read with the options.

    >>> verify(check("s + 1").certificate, against=[2, 2]).claim.verdict
    'stable'
    """
    if isinstance(certificate, os.PathLike):
        certificate = read(certificate)
    elif isinstance(certificate, Mapping):
        certificate = json.dumps(certificate)
    if not isinstance(certificate, (str, bytes)):
        raise TypeError("verify() takes a certificate, such as answer.certificate")
    if isinstance(certificate, str) and certificate[-20:].endswith(FILE_ENDINGS):
        raise InputError("a string is never a file's name; pass a pathlib.Path")
    text = certificate.encode(errors="replace") if isinstance(certificate, str) else certificate
    if against is None and options:
        raise InputError("the options for reading an input need against")
    verified = Verified(*_native.verify(["verify", "-"], text, None))
    if against is not None:
        # A state-space model is its matrix for some claims, and its transfer function for others.
        problem = verified._fields["problem"]
        command = {"spr-radius": "spr", "dominance": "response", "design": f"design {problem.get('brief', {}).get('about')}"}.get(
            problem["kind"], problem["kind"]
        )
        data, options = _posed(command.replace("design radius", "design controller"), against, options)
        _native.verify(["verify", "-", *words("", options)[1:]], text, data)
    return verified


def batch(problems: Iterable[Any], **defaults: Any) -> list[Result | Failure]:
    """Answers each problem in turn. One that is bad or undecided gives a Failure.

    A problem is a system for `check`, or a mapping with its "input", perhaps a "command", and keywords that replace the defaults.

    >>> [bool(answer) for answer in batch(["s + 1", {"command": "spr", "input": "1/(s-1)"}])]
    [True, False]
    """
    commands: dict[str, Callable[..., Result]] = {
        own.__name__: own for own in (check, range, conditions, map, quantize, radius, margins, norm, response, spr, popov, design)
    }

    def answer(problem: Any) -> Result | Failure:
        own = dict(problem) if isinstance(problem, Mapping) else {"input": problem}
        name, *goal = str(own.pop("command", defaults.get("command", "check"))).split(" ", 1)
        own.pop("id", None)
        try:
            if name not in commands or "input" not in own or (name == "design") != bool(goal):
                raise InputError(f"a problem needs an input, and its command is one of {', '.join(commands)} with what to design")
            system = own.pop("input")
            return commands[name](*goal, system, **{**{key: defaults[key] for key in defaults.keys() & keywords[name]}, **own})
        except (Error, OSError, TypeError) as error:
            return Failure(error)

    keywords = {name: {*inspect.signature(own).parameters, *Common.__annotations__} for name, own in commands.items()}
    if unknown := defaults.keys() - set().union(*keywords.values(), ["command"]):
        raise TypeError(f"batch() got an unexpected keyword argument {min(unknown)!r}")
    if isinstance(problems, (str, bytes, Mapping)):
        raise InputError("batch takes several problems, as in a list")
    return [answer(problem) for problem in problems]
