#!/usr/bin/env python3
"""A second checker for covercert's certificates, following docs/certificates.md and docs/format.md.

Usage: check_certificate.py FILE [--json]

Exit 0: valid. 1: rejected. 2: bad usage. 3: it cannot tell, as when a proof rests on an equality
between irrational numbers. Numbers are fractions while they can be, and else mpmath intervals. An
interval that contains zero decides nothing.
"""

from __future__ import annotations

import argparse
import contextlib
import functools
import hashlib
import itertools
import json
import math
import re
import sys
from collections import Counter, deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, TypeVar

import tomllib
from mpmath import iv, libmp

MAX_BYTES = 32 << 20
MAX_WAITING, MAX_CORNERS, MAX_VALUES, MAX_COPIES = 1000, 256, 50_000, 200_000
MAX_IMAGES, MAX_TRANSLATES = 720, 10_000
SIGHT_KEYS = "wall camera polygon"
PRECISIONS = (640, 4096, 24_000)
# Fractions longer than this many bits become intervals.
MAX_EXACT_BITS = 200_000


class Rejected(Exception):
    """A rule is broken."""


class CannotTell(Exception):
    """A sign that a rule needs was not found."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Rejected(fault)


T = TypeVar("T")


def typed(value: object, kind: type[T]) -> T:
    """Python would take a string for a list of letters, and `true` or `1.0` for 1."""
    if not isinstance(value, kind) or isinstance(value, bool):
        raise Rejected(f"a value is not of the type `{kind.__name__}`")
    return value


def listed(value: object, kind: type[T]) -> list[T]:
    return [typed(item, kind) for item in typed(value, list)]


# ---------------------------------------------------------------------------------------- numbers


class Number:
    """Exactly `ratio` times pi to the `power` if `ratio` is known; else somewhere in an interval."""

    def __init__(self, value: Any, power: int = 0) -> None:
        self.ratio = Fraction(value) if isinstance(value, int | Fraction) else None
        self.power = power if self.ratio else 0
        self._interval = value if self.ratio is None else None
        if (
            self.ratio
            and self.ratio.numerator.bit_length() + self.ratio.denominator.bit_length() > MAX_EXACT_BITS
        ):
            self._interval, self.ratio = self.interval, None

    @property
    def interval(self) -> Any:
        if self._interval is None and self.ratio is not None:
            self._interval = iv.mpf(self.ratio.numerator) / self.ratio.denominator * iv.pi**self.power
        return self._interval

    @property
    def rational(self) -> Fraction | None:
        return self.ratio if self.power == 0 else None

    def __add__(self, other: Number) -> Number:
        if self.ratio == 0 or other.ratio == 0:
            return other if self.ratio == 0 else self
        if self.ratio is not None and other.ratio is not None and self.power == other.power:
            return Number(self.ratio + other.ratio, self.power)
        return Number(self.interval + other.interval)

    def __neg__(self) -> Number:
        return Number(-self.interval) if self.ratio is None else Number(-self.ratio, self.power)

    def __sub__(self, other: Number) -> Number:
        return ZERO if self is other else self + -other

    def __mul__(self, other: Number) -> Number:
        if self.ratio == 0 or other.ratio == 0:
            return ZERO
        if self.ratio is not None and other.ratio is not None:
            return Number(self.ratio * other.ratio, self.power + other.power)
        return Number(self.interval * other.interval)

    def __truediv__(self, other: Number) -> Number:
        require(other.sign(), "a division by zero")
        if other.ratio is None:
            return self * Number(1 / other.interval)
        return self * Number(1 / other.ratio, -other.power)

    def known_sign(self) -> int | None:
        if self.ratio is not None:
            return (self.ratio > 0) - (self.ratio < 0)
        return 1 if self.interval.a > 0 else -1 if self.interval.b < 0 else None

    def sign(self) -> int:
        sign = self.known_sign()
        if sign is None:
            raise CannotTell("a number cannot be told from zero")
        return sign

    def ends(self) -> tuple[Fraction, Fraction]:
        """Fractions below and above it."""
        if self.rational is not None:
            return self.rational, self.rational
        self.check_size()
        low, high = (Fraction(*libmp.to_rational(end)) for end in self.interval._mpi_)
        return low, high

    def check_size(self) -> Number:
        for _, mantissa, exponent, length in self.interval._mpi_:
            if exponent and not mantissa:
                raise CannotTell("an interval has no end")
            require(abs(exponent + length) < 200_000, "a value is too large or too small")
        return self


ZERO, ONE, TWO, PI = Number(0), Number(1), Number(2), Number(1, 1)


def widened(interval: Any) -> Number:
    """A transcendental function's result, with a margin in case its last bits are off."""
    margin = iv.mpf([-1, 1]) * iv.mpf(2) ** (20 - iv.prec)
    return Number(interval + interval * margin)


def sqrt(x: Number) -> Number:
    if x.rational is not None and x.rational >= 0:
        root = Fraction(math.isqrt(x.rational.numerator), math.isqrt(x.rational.denominator))
        if root * root == x.rational:
            return Number(root)
    require(x.interval.a >= 0 or x.sign() > 0, "a square root of a negative number")
    return Number(iv.sqrt(x.interval))


def cos(x: Number) -> Number:
    if x.ratio is not None and (x.power == 1 or x.ratio == 0):
        sixths = x.ratio % 2 * 6
        doubled = {0: 2, 2: 1, 3: 0, 4: -1, 6: -2, 8: -1, 9: 0, 10: 1}.get(int(sixths))
        if sixths.denominator == 1 and doubled is not None:
            return Number(Fraction(doubled, 2))
    return widened(iv.cos(x.check_size().interval))


def sin(x: Number) -> Number:
    return cos(PI / TWO - x)


def atan(x: Number) -> Number:
    if x.rational is not None and x.rational in (-1, 0, 1):
        return Number(x.rational / 4, 1)
    return widened(iv.atan2(x.interval, iv.mpf(1)))


def atan2(y: Number, x: Number) -> Number:
    if x.known_sign() == 1:
        return atan(y / x)
    if y.sign():
        return Number(Fraction(y.sign(), 2), 1) - atan(x / y)
    require(x.sign(), "atan2(0, 0)")
    return PI


def acos(x: Number) -> Number:
    return atan2(sqrt(ONE - x * x), x)


def maximum(a: Number, b: Number) -> Number:
    sign = (a - b).known_sign()
    if sign is not None:
        return a if sign >= 0 else b
    return Number(iv.mpf([max(a.interval.a, b.interval.a), max(a.interval.b, b.interval.b)]))


def absolute(x: Number) -> Number:
    return maximum(maximum(x, -x), ZERO)


def power(base: Number, exponent: Number) -> Number:
    require(abs(exponent.ends()[0]) <= 10_000, "an exponent is too large")
    if exponent.rational is not None and exponent.rational.denominator == 1:
        result, square = ONE, base
        for bit in reversed(bin(abs(exponent.rational.numerator))[2:]):
            result, square = result * square if bit == "1" else result, square * square
        return result if exponent.rational >= 0 else ONE / result
    if base.sign() == 0 and exponent.sign() > 0:
        return ZERO
    require(base.sign() > 0, "a fractional power of a number that is not positive")
    return widened(iv.exp((widened(iv.log(base.interval)) * exponent).interval))


def floor(x: Number) -> Number:
    low, high = map(math.floor, x.ends())
    if low != high:
        raise CannotTell("a number is too close to a whole one")
    return Number(low)


def as_whole(x: Number) -> int:
    below = floor(x)
    require((x - below).sign() == 0, "a number is not whole")
    return int(below.ends()[0])


def total(numbers: Iterable[Number]) -> Number:
    return sum(numbers, ZERO)


# In an expression, digits may be grouped with `_`.
DECIMAL = r"[0-9.][0-9._]*(?:[eE][-+]?[0-9._]+)?"


def decimal(text: str) -> Fraction:
    match = re.fullmatch(r"[-+]?([0-9]*)\.?([0-9]*)(?:[eE]([-+]?[0-9]+))?", text[:10_500])
    if not match or len(text) > 10_500 or not 0 < len(match[1] + match[2]) <= 10_000:
        raise Rejected("a number is malformed")
    require(abs(int(match[3] or 0)) <= 1000, "an exponent is too large")
    return Fraction(text)


def rational(text: object) -> Fraction:
    """A decimal, or a quotient of two."""
    numerator, slash, denominator = typed(text, str).partition("/")
    divisor = decimal(denominator) if slash else 1
    require(divisor, "a division by zero")
    return decimal(numerator) / divisor


def whole(word: str, signs: str) -> int:
    require(re.fullmatch(f"[{signs}]?[0-9]+", word) and -(2**63) <= int(word) < 2**63, "a step is malformed")
    return int(word)


# ------------------------------------------------------------------------------------ expressions

UNARY: dict[str, Callable[[Number], Number]] = {
    "sqrt": sqrt,
    "sin": sin,
    "cos": cos,
    "tan": lambda x: sin(x) / cos(x),
    "asin": lambda x: PI / TWO - acos(x),
    "acos": acos,
    "atan": atan,
    "abs": absolute,
}
TOKEN = re.compile(rf"{DECIMAL}|[^\W\d][\w.]*|<=|>=|\S")


def names_in(item: object) -> set[str]:
    """The names that an expression uses. It checks the grammar alone, for what is never evaluated."""
    require(type(item) in (int, str), "a number is malformed")
    tokens = TOKEN.findall(str(item).replace("\u2212", "-"))
    marks = dict.fromkeys(UNARY, "f") | {
        "atan2": "g",
        "min": "m",
        "max": "m",
        "deg": "d",
        "°": "d",
        "rad": "r",
    }
    names, form = set(), ""
    for token, following in itertools.pairwise([*tokens, ""]):
        if token in marks or (token in ("floor", "ceil") and following == "("):
            form += marks.get(token, "f")
        elif token[0] in "0123456789.":
            form += "n"
            decimal(token.replace("_", ""))
        elif re.match(r"\w", token):
            form += "n"
            names.add(token.partition(".")[0])
        else:
            form += token
    flat = r"[-+]*n[dr]?(?:(?:[*/^][-+]*|[-+]+)n[dr]?)*"
    bracketed = rf"f\({flat}\)|g\({flat},{flat}\)|m\({flat}(?:,{flat})+\)|(?<![fgm])\({flat}\)"
    for _ in range(100):
        require(not re.search(r"/(?:[-+]*n[dr]?\^)*[-+]*nd(?!\^)", form), "`deg` on a divisor is unclear")
        form = re.sub(bracketed, "n", form)
    require(re.fullmatch(flat, form), "an expression is malformed")
    return names - {"pi", "π"}


class Expression:
    """Evaluates while it parses."""

    def __init__(self, text: str, lookup: Callable[[str], Number]) -> None:
        require(len(text) <= 100_000, "an expression is too long")
        self.tokens = deque(TOKEN.findall(text.replace("\u2212", "-")))
        self.lookup, self.last = lookup, ""

    def next(self) -> str:
        require(self.tokens, "an expression ends too soon")
        self.last = self.tokens.popleft()
        return self.last

    def take(self, *wanted: str) -> str:
        return self.next() if self.tokens and self.tokens[0] in wanted else ""

    def expect(self, token: str) -> None:
        require(self.take(token), f"an expression lacks `{token}`")

    def value(self) -> Number:
        value = self.sum()
        require(not self.tokens, "an expression goes on after its end")
        return value

    def check_inequalities(self) -> None:
        left = self.sum()
        require(self.tokens, "a requirement compares nothing")
        while self.tokens:
            relation = self.take("<", "<=", "≤", ">", ">=", "≥")
            require(relation, "a requirement is malformed")
            right = self.sum()
            room = right - left if relation[0] in "<≤" else left - right
            # Sides that the last precision cannot tell apart count as equal.
            sign = (room.known_sign() or 0) if iv.prec == PRECISIONS[-1] else room.sign()
            require(sign > 0 or (sign == 0 and relation not in "<>"), "a requirement is not met")
            left = right

    def sum(self) -> Number:
        value = self.product()
        while operator := self.take("+", "-"):
            value = value + self.product() if operator == "+" else value - self.product()
        return value

    def product(self) -> Number:
        value = self.signed()
        while operator := self.take("*", "/"):
            if operator == "/" and self.divisor_is_tangent():
                self.expect("tan")
                angle = self.operand()
                value = value * cos(angle) / sin(angle)
                continue
            value = value * self.signed() if operator == "*" else value / self.signed()
            require(operator == "*" or self.last not in ("deg", "°"), "`deg` on a divisor is unclear")
        return value

    def divisor_is_tangent(self) -> bool:
        """Whether `tan(...)` comes next, with no power or unit after it."""
        if not self.tokens or self.tokens[0] != "tan":
            return False
        depth, rest = 0, itertools.islice(self.tokens, 1, None)
        for token in rest:
            depth += (token == "(") - (token == ")")
            if depth == 0:
                break
        return next(rest, "") not in ("^", "deg", "°", "rad")

    def signed(self) -> Number:
        if sign := self.take("-", "+"):
            return -self.signed() if sign == "-" else self.signed()
        value = self.operand()
        if self.take("deg", "°", "rad") in ("deg", "°"):
            value = value * PI / Number(180)
        return (power(value, self.signed()) if self.take("^") else value).check_size()

    def operand(self) -> Number:
        token = self.next()
        if token == "(":
            value = self.sum()
            self.expect(")")
            return value
        if token[0] in "0123456789.":
            return Number(decimal(token.replace("_", "")))
        if token in ("floor", "ceil") and self.take("("):
            value = self.sum()
            self.expect(")")
            return floor(value) if token == "floor" else -floor(-value)
        if token not in (*UNARY, "atan2", "min", "max"):
            return PI if token in ("pi", "π") else self.lookup(token)
        self.expect("(")
        arguments = [self.sum()]
        while self.take(","):
            arguments.append(self.sum())
        self.expect(")")
        if token == "atan2":
            return atan2(*arguments)
        if token in UNARY:
            return UNARY[token](*arguments)
        flip = Number(1 if token == "max" else -1)
        best = maximum(flip * arguments[0], flip * arguments[1])
        for argument in arguments[2:]:
            best = maximum(best, flip * argument)
        return flip * best


# --------------------------------------------------------------------------------------- geometry


@dataclass(frozen=True)
class Vector:
    x: Number
    y: Number

    def __add__(self, other: Vector) -> Vector:
        return Vector(self.x + other.x, self.y + other.y)

    def __sub__(self, other: Vector) -> Vector:
        return Vector(self.x - other.x, self.y - other.y)

    def __mul__(self, factor: Number) -> Vector:
        return Vector(self.x * factor, self.y * factor)

    def dot(self, other: Vector) -> Number:
        return self.x * other.x + self.y * other.y

    def cross(self, other: Vector) -> Number:
        return self.x * other.y - self.y * other.x

    def left(self) -> Vector:
        return Vector(-self.y, self.x)


ORIGIN, EAST, NORTH = Vector(ZERO, ZERO), Vector(ONE, ZERO), Vector(ZERO, ONE)


def direction(angle: Number) -> Vector:
    return Vector(cos(angle), sin(angle))


def mean(points: Sequence[Vector]) -> Vector:
    return sum(points, ORIGIN) * Number(Fraction(1, len(points)))


def sides(points: Sequence[Any]) -> list[tuple[Any, Any]]:
    return list(zip(points, [*points[1:], *points[:1]], strict=True))


@dataclass(frozen=True)
class Map:
    """Carries the origin to `shift`, and the unit vectors to `east` and `north`."""

    east: Vector
    north: Vector
    shift: Vector = ORIGIN

    def vector(self, v: Vector) -> Vector:
        return self.east * v.x + self.north * v.y

    def point(self, p: Vector) -> Vector:
        return self.vector(p) + self.shift

    def fixing(self, p: Vector) -> Map:
        return replace(self, shift=p - self.vector(p))

    def after(self, first: Map) -> Map:
        return Map(self.vector(first.east), self.vector(first.north), self.point(first.shift))


@dataclass(frozen=True)
class Shape:
    """center + s·u + t·v with s² + t² ≤ 1. A sector is the part from u counter-clockwise to `last`."""

    center: Vector
    u: Vector
    v: Vector
    angle: Number = PI * TWO
    last: Vector | None = None

    def area(self) -> Number:
        return absolute(self.u.cross(self.v)) * self.angle / TWO

    def mapped(self, by: Map) -> Shape:
        image = Shape(by.point(self.center), by.vector(self.u), by.vector(self.v))
        if self.last is None:
            return image
        first, last = image.u, by.vector(self.last)
        if by.east.cross(by.north).sign() < 0:
            first, last = last, first
        return Shape(image.center, first, first.left(), self.angle, last)

    def grown(self, scale: Number) -> Shape:
        centroid = self.center
        if self.last is not None:
            centroid += (self.u - self.last).left() * (TWO / (Number(3) * self.angle))
        center = self.center + (self.center - centroid) * (scale - ONE)
        return Shape(center, self.u * scale, self.v * scale, self.angle, self.last and self.last * scale)

    def margins(self, point: Vector, with_arc: bool = True) -> list[list[Number]]:
        """For each piece, values that are all at least zero exactly when it holds the point."""
        p, area = point - self.center, self.u.cross(self.v)
        s, t = p.cross(self.v), self.u.cross(p)
        arc = [area * area - s * s - t * t] if with_arc else []
        if self.last is None:
            return [arc]
        edges = [t, p.cross(self.last)]
        return [[*arc, edge] for edge in edges] if (self.angle - PI).sign() > 0 else [arc + edges]


Edge = tuple[Vector, Vector]
# Rays run this way, which few edges and no line of symmetry do.
RAY = Vector(Number(1009), Number(467))


def locate(point: Vector, edges: Iterable[Edge]) -> int:
    """0 on an edge; else 1 if a ray from just beside the point crosses an odd number, and -1 if not."""
    inside = False
    for start, end in edges:
        a, b = start - point, end - point
        a_side, b_side = RAY.cross(a).sign(), RAY.cross(b).sign()
        if a_side * b_side > 0:
            continue
        turn = a.cross(b).sign()
        if turn == 0 and a.dot(b).sign() <= 0:
            return 0
        inside ^= (a_side > 0) != (b_side > 0) and (turn > 0) == (b_side > 0)
    return 1 if inside else -1


def is_within(p: Vector, a: Vector, b: Vector) -> bool:
    """Whether p lies strictly between a and b."""
    span = (a - p).dot(b - p)
    return span.known_sign() != 1 and (a - p).cross(b - p).sign() == 0 and span.sign() < 0


def do_cross(a: Vector, b: Vector, c: Vector, d: Vector) -> bool:
    products = [(b - a).cross(c - a) * (b - a).cross(d - a), (d - c).cross(a - c) * (d - c).cross(b - c)]
    return not any(p.known_sign() in (0, 1) for p in products) and all(p.sign() < 0 for p in products)


def stretches(rings: Sequence[Sequence[Vector]]) -> tuple[list[Vector], list[list[tuple[int, int]]]]:
    """The distinct places of vertices, and each ring as the pieces of its edges between them."""
    places: list[Vector] = []

    def place(p: Vector) -> int:
        for number, q in enumerate(places):
            apart = [p.x - q.x, p.y - q.y]
            if not any(part.known_sign() for part in apart) and not any(part.sign() for part in apart):
                return number
        places.append(p)
        return len(places) - 1

    if sum(map(len, rings)) > 2000:
        raise CannotTell("the region has more than 2000 edges")
    cycles = [[i for i, j in sides([place(p) for p in ring]) if i != j] for ring in rings]
    require(all(len(cycle) >= 3 for cycle in cycles), "a polygon has too few vertices")
    for first, second in itertools.combinations([edge for cycle in cycles for edge in sides(cycle)], 2):
        ends = [places[end] for end in (*first, *second)]
        require(set(first) & set(second) or not do_cross(*ends), "two edges cross")

    def route(i: int, j: int) -> list[int]:
        a, b = places[i], places[j]
        stops = [n for n, p in enumerate(places) if n not in (i, j) and is_within(p, a, b)]
        order: Callable[[int, int], int] = lambda m, n: (places[m] - places[n]).dot(b - a).sign()  # noqa: E731
        return [i, *sorted(stops, key=functools.cmp_to_key(order))]

    routes = [[stop for edge in sides(cycle) for stop in route(*edge)] for cycle in cycles]
    require(all(len(set(stops)) == len(stops) for stops in routes), "an outline touches itself")
    return places, [sides(stops) for stops in routes]


def enclosed(edges: Iterable[Edge]) -> Number:
    """The signed area within directed edges."""
    return total(a.cross(b) for a, b in edges) / TWO


def boundary_of(rings: Sequence[Sequence[Vector]], is_hole: Sequence[bool]) -> list[Edge]:
    """The stretches that an odd number of rings run along, each with the region on its left."""
    places, routes = stretches(rings)
    counts = Counter(frozenset(stretch) for route in routes for stretch in route)
    odd = [stretch for stretch, count in counts.items() if count % 2]
    boundary: dict[frozenset[int], Edge] = {}
    for route, hole in zip(routes, is_hole, strict=True):
        inside_is_left, matters = enclosed((places[i], places[j]) for i, j in route).sign() > 0, False
        for i, j in route:
            a, b, key = places[i], places[j], frozenset((i, j))
            others = ((places[m], places[n]) for m, n in odd if {m, n} != key)
            ahead = len(routes) > 1 and locate(a + (b - a) * Number(Fraction(389, 997)), others) > 0
            # The ray found the region, or not, on the side towards which it leaves.
            leaves_left = ((b - a).cross(RAY).sign() or (b - a).dot(RAY).sign()) > 0
            on_left = ahead ^ (key in odd and not leaves_left) if len(routes) > 1 else inside_is_left
            within = on_left ^ (key in odd and not inside_is_left)
            require(counts[key] > 1 or within != hole, "the outlines do not nest as declared")
            matters |= counts[key] == 1 or within
            if key in odd:
                boundary[key] = (a, b) if on_left else (b, a)
        require(matters, "an outline is given twice")
    return list(boundary.values())


@dataclass(frozen=True)
class Region:
    kind: str
    area: Number
    # The periods of a plane; the period and the width of a strip; a radius of a disc.
    vectors: Sequence[Vector] = ()
    rings: Sequence[Sequence[Vector]] = ()
    center: Vector = ORIGIN
    boundary: Sequence[Edge] = ()

    def holds(self, p: Vector) -> bool:
        if self.kind == "strip":
            return p.y.sign() >= 0 and (self.vectors[1].y - p.y).sign() >= 0
        if self.kind == "disc":
            return (self.vectors[0].dot(self.vectors[0]) - (p - self.center).dot(p - self.center)).sign() >= 0
        return self.kind == "plane" or locate(p, self.boundary) >= 0

    @property
    def repeats(self) -> int:
        """Along how many of its vectors the shapes repeat."""
        return {"plane": 2, "strip": 1}.get(self.kind, 0)

    def mapped(self, by: Map) -> Region:
        vectors = [by.vector(v) for v in self.vectors]
        if self.kind == "strip":
            require(by.east.y.sign() == 0 and by.north.y.sign() > 0, "the strip's image is no strip")
            vectors = [EAST * absolute(vectors[0].x), NORTH * vectors[1].y]
        rings = [[by.point(p) for p in ring] for ring in self.rings]
        boundary = [(by.point(a), by.point(b)) for a, b in self.boundary]
        area = self.area * absolute(by.east.cross(by.north))
        return Region(self.kind, area, vectors, rings, by.point(self.center), boundary)


def coordinates(p: Vector, basis: Sequence[Vector]) -> list[Number]:
    area = basis[0].cross(basis[1])
    return [p.cross(basis[1]) / area, basis[0].cross(p) / area]


# --------------------------------------------------------------------------------- the cover file


def only(table: Any, keys: str) -> dict[str, Any]:
    require(isinstance(table, dict) and set(table) <= set(keys.split()), "there is an unknown key")
    return dict(table)


def read_file(text: str, more_keys: str = "") -> dict[str, Any]:
    try:
        file = tomllib.loads(text.removeprefix("\ufeff"), parse_float=str)
    except tomllib.TOMLDecodeError as fault:
        raise CannotTell(f"the cover is not TOML 1.0, which is all that Python reads: {fault}") from fault
    keys = "format name source description require grow parameters define region mirror affine k"
    only(file, f"{keys} disc ellipse sector claim {more_keys}")
    require(typed(file.get("format", 1), int) == 1, "the cover file has an unknown format")
    require(1 <= typed(file.get("k", 1), int) <= 64, "the cover file's k is out of range")
    listed([file.get(key, "") for key in ("name", "source", "description")], str)
    return file


def agree(first: Iterable[Number], second: Iterable[Number]) -> bool:
    limit = Number(Fraction(1, 10**100))
    return all((limit - absolute(a - b)).sign() >= 0 for a, b in zip(first, second, strict=True))


class Names:
    """The parameters and definitions of a cover file, and the fields that use them."""

    def __init__(self, file: dict[str, Any], settings: dict[str, str]) -> None:
        parameters, definitions = (typed(file.get(key, {}), dict) for key in ("parameters", "define"))
        require(set(settings) <= set(parameters), "`set` names no parameter")
        require(not set(parameters) & set(definitions), "a name is given twice")
        self.tables = {
            name: only(p, "value min max integer") if isinstance(p, dict) else {"value": p}
            for name, p in parameters.items()
        }
        require(all(("min" in p) == ("max" in p) for p in self.tables.values()), "a range lacks an end")
        self.written = {name: p["value"] for name, p in self.tables.items()} | settings | definitions
        for table in self.tables.values():
            _, _, used = (names_in(table.get(key, 0)) for key in ("min", "max", "value"))
            require(used <= set(self.written), "a name is unknown")
        reserved = (*UNARY, "atan2", "min", "max", "pi", "π", "deg", "rad")
        require(
            all(re.fullmatch(r"[^\W\d]\w*", n) and n not in reserved for n in self.written),
            "a name is malformed",
        )
        self.values: dict[str, Number | Vector] = {}

    def check_requirements(self, requirements: object) -> None:
        for requirement in [requirements] if isinstance(requirements, str) else listed(requirements, str):
            Expression(requirement, self.lookup).check_inequalities()

    def named(self, name: str) -> Number | Vector:
        if name not in self.values:
            require(name in self.written, "a name is unknown, or defined by itself")
            item = self.written.pop(name)
            self.values[name] = self.point(item) if isinstance(item, list | dict) else self.number(item)
        return self.values[name]

    def lookup(self, word: str) -> Number:
        name, _, part = word.partition(".")
        value = self.named(name)
        if isinstance(value, Vector):
            return {"x": value.x, "y": value.y}[part]
        require(not part, "a number has no coordinates")
        return value

    def number(self, item: Any) -> Number:
        require(type(item) in (int, str), "a number is malformed")
        return Expression(str(item), self.lookup).value()

    def positive(self, item: Any) -> Number:
        value = self.number(item)
        require(value.sign() > 0, "a size is not positive")
        return value

    def angle(self, item: Any) -> Number:
        value = self.number(item)
        require(
            not re.fullmatch(rf"[-+ ]*{DECIMAL} *", str(item)) or value.sign() == 0, "an angle has no unit"
        )
        return value

    def point(self, item: Any) -> Vector:
        if isinstance(item, str):
            return Vector(self.lookup(f"{item}.x"), self.lookup(f"{item}.y"))
        if isinstance(item, list):
            return Vector(*map(self.number, item))
        circles = [only(circle, "center radius") for circle in only(item, "crossing side")["crossing"]]
        (a, r), (b, s) = (
            (self.point(circle["center"]), self.positive(circle["radius"])) for circle in circles
        )
        span = (b - a).dot(b - a)
        along = (r * r - s * s + span) / (TWO * span)
        across = sqrt(r * r / span - along * along) * {"left": ONE, "right": -ONE}[item.get("side", "left")]
        return a + (b - a) * along + (b - a).left() * across


class Ground(Names):
    """The region of a cover file, and the reading of its tables of shapes."""

    def __init__(self, file: dict[str, Any], settings: dict[str, str]) -> None:
        super().__init__(file, settings)
        for name in list(self.written):
            require(isinstance(self.named(name), Number) or name not in self.tables, "a parameter is a point")
        for name, table in self.tables.items():
            require(type(table.get("integer", False)) is bool, "`integer` is true or false")
            if table.get("integer"):
                as_whole(self.lookup(name))
        self.region = self.read_region(file["region"])
        self.is_mirrored = "mirror" in file

    def read_region(self, table: Any) -> Region:
        kind = table["kind"]
        if kind == "plane":
            p, q = map(self.point, only(table, "kind periods")["periods"])
            require(p.cross(q).sign(), "the periods are parallel")
            return Region(kind, absolute(p.cross(q)), [p, q])
        if kind == "strip":
            period, width = (
                self.positive(only(table, "kind width period")[key]) for key in ("period", "width")
            )
            return Region(kind, period * width, [EAST * period, NORTH * width])
        if kind == "disc":
            radius = self.positive(only(table, "kind center radius")["radius"])
            return Region(kind, PI * radius * radius, [EAST * radius], center=self.point(table["center"]))
        require(kind == "polygon", "the region has an unknown kind")
        parts = [
            only(table, "kind vertices holes more"),
            *(only(p, "vertices holes") for p in table.get("more", [])),
        ]
        written = [
            (ring, at > 0)
            for part in parts
            for at, ring in enumerate([part["vertices"], *part.get("holes", [])])
        ]
        # Vertices written alike share their numbers, so that their difference is exactly zero.
        known = {repr(vertex): self.point(vertex) for ring, _ in written for vertex in ring}
        rings = [[known[repr(vertex)] for vertex in typed(ring, list)] for ring, _ in written]
        boundary = boundary_of(rings, [is_hole for _, is_hole in written])
        return Region(kind, enclosed(boundary), rings=rings, boundary=boundary)

    def read_shape(self, kind: str, entry: Any) -> Shape:
        if "through" in entry and kind != "sector":
            p, q, r = map(self.point, only(entry, "through rotate translate")["through"])
            a, b = q - p, r - p
            require(a.cross(b).sign(), "three points lie on one line")
            if kind == "ellipse":
                return Shape(mean([p, q, r]), p - mean([p, q, r]), (q - r) * (ONE / sqrt(Number(3))))
            offset = (a * b.dot(b) - b * a.dot(a)).left() * (ONE / (TWO * a.cross(b)))
            return Shape(p + offset, offset, offset.left())
        if kind == "disc":
            radius = self.positive(only(entry, "center radius rotate translate")["radius"])
            return Shape(self.point(entry["center"]), EAST * radius, NORTH * radius)
        if kind == "ellipse":
            major, minor = map(
                self.positive, only(entry, "center semi_axes rotation rotate translate")["semi_axes"]
            )
            axis = direction(self.angle(entry.get("rotation", 0)))
            return Shape(self.point(entry["center"]), axis * major, axis.left() * minor)
        radius = self.positive(only(entry, "apex radius start angle rotate translate")["radius"])
        start, angle = self.angle(entry["start"]), self.angle(entry["angle"])
        short_of_full = (TWO * PI - angle).sign()
        require(angle.sign() > 0 and short_of_full >= 0, "a sector's angle is out of range")
        first, last = direction(start) * radius, direction(start + angle) * radius
        return Shape(self.point(entry["apex"]), first, first.left(), angle, last if short_of_full else None)

    def same_place(self, a: Vector, b: Vector) -> bool:
        region, size = self.region, sqrt(self.region.area)
        apart = coordinates(a - b, region.vectors if region.repeats else [EAST * size, NORTH * size])
        return agree(
            apart,
            [Number(round(part.ends()[0]) * (axis < region.repeats)) for axis, part in enumerate(apart)],
        )

    def mirror_maps(self, table: Any) -> list[Map]:
        fragment = [self.point(vertex) for vertex in only(table, "fragment")["fragment"]]
        require(len(fragment) in (3, 4), "a fragment has three or four vertices")
        count, middle = self.region.area / enclosed(boundary_of([fragment], [False])), mean(fragment)
        reflections = []
        for a, b in sides(fragment):
            d = b - a
            east = Vector(d.x * d.x - d.y * d.y, TWO * d.x * d.y) * (ONE / d.dot(d))
            reflections.append(Map(east, east.left() * -ONE).fixing(a))
        kept: list[Map] = []
        waiting = deque([Map(EAST, NORTH)])
        while waiting:
            new = waiting.popleft()
            old = next((old for old in kept if self.same_place(old.point(middle), new.point(middle))), None)
            if old is not None:
                same = agree(
                    [old.east.x, old.east.y, old.north.x, old.north.y],
                    [new.east.x, new.east.y, new.north.x, new.north.y],
                )
                require(same, "the periods do not carry the fragment's images to one another")
            elif self.region.holds(new.point(middle)):
                require(
                    len(kept) < count.ends()[1] and len(kept) < MAX_IMAGES,
                    "the fragment's images overfill the tile",
                )
                kept.append(new)
                waiting.extend(new.after(reflection) for reflection in reflections)
        require(agree([count], [Number(len(kept))]), "the fragment's images do not fill the tile")
        return kept

    def images(self, kind: str, entry: Any, maps: Sequence[Map]) -> list[Shape]:
        shape = self.read_shape(kind, entry)
        rotate = only(entry.get("rotate", {"about": [0, 0], "copies": 1}), "about copies")
        copies, about = as_whole(self.number(rotate["copies"])), self.point(rotate["about"])
        require(1 <= copies * len(maps) <= MAX_IMAGES, "an entry has too many images")
        turns = [direction(Number(Fraction(2 * step, copies), 1)) for step in range(copies)]
        moved = [shape.mapped(Map(turn, turn.left()).fixing(about)) for turn in turns]
        tables = entry.get("translate", [])
        for table in tables if isinstance(tables, list) else [tables]:
            copies, by = as_whole(self.number(only(table, "by copies")["copies"])), self.point(table["by"])
            most = MAX_IMAGES if self.is_mirrored else MAX_TRANSLATES
            require(1 <= copies * len(moved) * len(maps) <= most, "an entry has too many images")
            moved = [replace(s, center=s.center + by * Number(n)) for n in range(copies) for s in moved]
        if len(moved) > 2000:
            raise CannotTell("an entry has more than 2000 images")

        def bearing(image: Shape) -> list[Number]:
            u, v, size = image.u, image.v, image.u.dot(image.u) + image.v.dot(image.v)
            if image.last is not None:
                return [part / sqrt(u.dot(u)) for part in (u.x, u.y)]
            return [(u.x * u.x + v.x * v.x) / size, (u.x * u.y + v.x * v.y) / size]

        kept: list[Shape] = []
        for new in (image.mapped(by) for by in maps for image in moved):
            if not any(
                self.same_place(old.center, new.center) and agree(bearing(old), bearing(new)) for old in kept
            ):
                kept.append(new)
        return kept


class Cover(Ground):
    """The region and the numbered shapes of a cover file."""

    def __init__(self, file: dict[str, Any], settings: dict[str, str]) -> None:
        super().__init__(file, settings)
        maps = self.mirror_maps(file["mirror"]) if self.is_mirrored else [Map(EAST, NORTH)]
        entries = [
            (kind, entry)
            for kind in ("disc", "ellipse", "sector")
            for entry in typed(file.get(kind, []), list)
        ]
        require(entries, "there are no shapes")
        self.shapes = [image for kind, entry in entries for image in self.images(kind, entry, maps)]
        if "grow" in file:
            scale = self.positive(file["grow"])
            self.shapes = [shape.grown(scale) for shape in self.shapes]
        if "affine" in file:
            self.transform(*map(self.point, only(file["affine"], "matrix")["matrix"]))

    def transform(self, top: Vector, bottom: Vector) -> None:
        require(top.cross(bottom).sign(), "the matrix flattens the plane")
        if self.region.kind == "disc" or any(shape.last for shape in self.shapes):
            require(
                top.dot(bottom).sign() == (top.dot(top) - bottom.dot(bottom)).sign() == 0,
                "the matrix changes angles",
            )
        by = Map(Vector(top.x, bottom.x), Vector(top.y, bottom.y))
        self.region, self.shapes = self.region.mapped(by), [shape.mapped(by) for shape in self.shapes]


# -------------------------------------------------------------------------------- the certificate

Line = tuple[Vector, Number]


def height(line: Line, point: Vector) -> Number:
    return line[0].dot(point) + line[1]


def meet(first: Line, second: Line) -> Vector:
    return (second[0] * first[1] - first[0] * second[1]).left() * (ONE / first[0].cross(second[0]))


class Steps:
    """What every proof of a cover has: values, and parts that make up the region."""

    region: Region
    rings: Sequence[Sequence[Vector]]
    values: list[Number]

    def read_values(self, recipes: list[str]) -> None:
        operations: dict[str, Callable[..., Number]] = {
            name: UNARY[name] for name in ("sqrt", "sin", "cos", "atan")
        }
        operations |= {"pi": lambda: PI, "neg": Number.__neg__, "add": Number.__add__, "sub": Number.__sub__}
        operations |= {"mul": Number.__mul__, "div": Number.__truediv__, "max": maximum, "pow": power}
        require(len(recipes) <= MAX_VALUES, "there are too many values")
        for name, *words in (recipe.split(" ", 3) for recipe in recipes):
            operands = [self.operand(word) for word in words]
            require(name != "pow" or operands[0].sign() > 0, "the base of `pow` is not positive")
            self.values.append(operations[name](*operands).check_size())

    def operand(self, word: str) -> Number:
        return self.values[whole(word[1:], "+")] if word.startswith("v") else Number(rational(word))

    def line(self, words: list[str]) -> Line:
        a, b, c = map(self.operand, words)
        return Vector(a, b), c

    def check_parts(self, parts: list[list[int]], seams: list[list[int]], vertices: list[Vector]) -> None:
        if self.region.kind == "disc":
            require(parts == [[]] and not seams, "a round region is one part")
            return
        for cycle in parts + seams:
            require(
                len(cycle) >= 3 and all(0 <= n < len(vertices) for n in cycle),
                "a part is malformed",
            )
        starts = itertools.accumulate((len(ring) for ring in self.rings), initial=0)
        outline = [list(range(start, end)) for start, end in itertools.pairwise(starts)]
        joins = Counter(frozenset(side) for cycle in parts + seams + outline for side in sides(cycle))
        require(all(count % 2 == 0 for count in joins.values()), "the parts do not make up the region")
        for a, b, c in ([vertices[number] for number in seam] for seam in seams):
            is_flat = any((p - q).dot(p - q).known_sign() == 0 for p, q in sides([a, b, c]))
            require(is_flat or (b - a).cross(c - a).sign() == 0, "a seam has area")


class Proof(Steps):
    """One `gap` or `covered` section, over the cover grown by its scale."""

    def __init__(self, cover: Cover, certificate: dict[str, Any], scale: Fraction) -> None:
        require(scale > 0, "a scale is not positive")
        self.region, self.k = cover.region, certificate["k"]
        self.shapes = [shape.grown(Number(scale)) for shape in cover.shapes]
        self.basis, self.rings = [ORIGIN, ORIGIN], self.region.rings
        self.values: list[Number] = []
        require(("basis" in certificate) == bool(self.region.repeats), "the basis is missing or out of place")
        if self.region.repeats:
            (a, b), (c, d) = rows = [[rational(n) for n in row] for row in listed(certificate["basis"], list)]
            require(
                all(n.denominator == 1 for n in (a, b, c, d)) and abs(a * d - b * c) == 1,
                "the basis changes the lattice",
            )
            require(self.region.kind == "plane" or rows == [[1, 0], [0, 1]], "a strip's basis is changed")
            p, q = self.region.vectors
            u, v = self.basis = [p * Number(i) + q * Number(j) for i, j in rows]
            self.rings = [[ORIGIN, u, u + v, v]]

    def seen_from_copy(self, point: Vector, i: int, j: int) -> Vector:
        require(
            all(offset == 0 for offset in [i, j][self.region.repeats :]), "the shapes do not repeat that way"
        )
        return point - self.basis[0] * Number(i) - self.basis[1] * Number(j)

    def check_witness(self, witness: Vector) -> None:
        require(self.region.holds(witness), "the witness is outside the region")
        holders, allowance = 0, MAX_COPIES
        for shape in self.shapes:
            ranges = [range(1), range(1)]
            for axis in range(self.region.repeats):
                at, s, t = (
                    coordinates(v, self.basis)[axis] for v in (witness - shape.center, shape.u, shape.v)
                )
                reach = sqrt(absolute(s * s + t * t))
                ranges[axis] = range(
                    math.ceil((at - reach).ends()[0]), math.floor((at + reach).ends()[1]) + 1
                )
            allowance -= len(ranges[0]) * len(ranges[1])
            if allowance < 0:
                raise CannotTell("too many copies are near the witness")
            for i, j in itertools.product(*ranges):
                pieces = shape.margins(self.seen_from_copy(witness, i, j))
                doubtful = [piece for piece in pieces if all(margin.known_sign() != -1 for margin in piece)]
                holders += any(all(margin.sign() >= 0 for margin in piece) for piece in doubtful)
                require(holders < self.k, "the witness lies in a shape")

    def check_cover(self, covered: dict[str, Any]) -> None:
        density = total(shape.area() for shape in self.shapes) / self.region.area
        require(
            (Number(rational(covered["density_bound"])) - density).sign() >= 0,
            "the density is above its bound",
        )
        self.read_values(listed(covered["values"], str))
        parts = [only(part, "vertices box tree") for part in typed(covered["parts"], list)]
        vertices = [vertex for ring in self.rings for vertex in ring]
        cycles = [listed(part["vertices"], int) for part in parts]
        self.check_parts(cycles, [listed(seam, int) for seam in typed(covered["seams"], list)], vertices)
        for part, cycle in zip(parts, cycles, strict=True):
            self.check_tree([vertices[n] for n in cycle], listed(part["box"], str), listed(part["tree"], str))

    def part_is_within(self, hull: list[Vector], line: Line) -> bool:
        if self.region.kind != "disc":
            return all(height(line, vertex).sign() >= 0 for vertex in hull)
        depth, radius = height(line, self.region.center), self.region.vectors[0]
        return depth.sign() >= 0 and (depth * depth - radius.dot(radius) * line[0].dot(line[0])).sign() >= 0

    def check_tree(self, hull: list[Vector], box: list[str], steps: list[str]) -> None:
        left, bottom, right, top = (Number(rational(end)) for end in box)
        require((right - left).sign() > 0 and (top - bottom).sign() > 0, "a box has no area")
        # A cell is the list of its sides, counter-clockwise, each with the cell on its positive side.
        root = [(NORTH, -bottom), (EAST * -ONE, right), (NORTH * -ONE, top), (EAST, -left)]
        require(all(self.part_is_within(hull, side) for side in root), "a part reaches outside its box")
        waiting = [root]
        for step in steps:
            require(waiting, "the tree goes on after its last cell")
            cell, (word, *words) = waiting.pop(), step.split(" ", 300)
            corners = [meet(*pair) for pair in sides(cell)]
            if word == "in":
                self.check_leaf(
                    corners, [whole(n, "+" if at % 4 < 2 else "-+") for at, n in enumerate(words)]
                )
                continue
            normal, offset = line = self.line(words)
            if word == "cut":
                waiting += halves(cell, corners, line, len(waiting))
            else:
                require(word == "out" and normal.dot(normal).sign(), "a step is malformed")
                require(
                    all(height(line, corner).sign() >= 0 for corner in corners)
                    and self.part_is_within(hull, (normal * -ONE, -offset)),
                    "a cell said to be outside is not",
                )
        require(not waiting, "the tree ends with cells unaccounted for")

    def check_leaf(self, corners: list[Vector], numbers: list[int]) -> None:
        names = [numbers[at : at + 4] for at in range(0, len(numbers), 4)]
        require(
            len({(s, i, j) for s, _, i, j in names}) == len(names) == self.k,
            "a cell names the wrong number of shapes",
        )
        for number, piece, i, j in names:
            shape = self.shapes[number]
            with_arc = not self.arc_holds_region(shape)
            for corner in corners:
                margins = shape.margins(self.seen_from_copy(corner, i, j), with_arc)[piece]
                require(
                    all(margin.sign() >= 0 for margin in margins), "a corner of a cell lies outside its shape"
                )

    def arc_holds_region(self, shape: Shape) -> bool:
        if self.region.kind != "disc":
            return False
        offset, radius = shape.center - self.region.center, self.region.vectors[0]
        needed = sqrt(absolute(offset.dot(offset))) + sqrt(radius.dot(radius))
        # The squared semi-axes have this mean, and the square of this product.
        middle, area = (shape.u.dot(shape.u) + shape.v.dot(shape.v)) / TWO, shape.u.cross(shape.v)
        return (middle - sqrt(absolute(middle * middle - area * area)) - needed * needed).sign() >= 0


def halves(cell: list[Line], corners: list[Vector], line: Line, waiting: int) -> list[list[Line]]:
    """The outer and the inner part of a cell, beside so many others that wait."""
    signs = [height(line, corner).sign() for corner in corners]
    require(waiting < MAX_WAITING and len(cell) < MAX_CORNERS, "the tree is past a limit")
    require(1 in signs and -1 in signs, "a cut does not divide its cell")
    return [half(cell, [-sign for sign in signs], (line[0] * -ONE, -line[1])), half(cell, signs, line)]


def half(cell: list[Line], signs: list[int], line: Line) -> list[Line]:
    """The part of a cell on the positive side of a line. `signs[n]` is at the end of side n."""
    kept = []
    for number, side in enumerate(cell):
        if signs[number - 1] > 0 or signs[number] > 0:
            kept += [side] if signs[number] > 0 else [side, line]
    return kept


# ------------------------------------------------------------------------------------------ walls


@dataclass(frozen=True)
class Sensor:
    """`pieces` gives, for each convex piece, values that are at least zero where it holds a point."""

    site: Vector
    pieces: Callable[[Vector], list[list[Number]]]
    inner: Number | None


def has_sign(numbers: Iterable[Number], *signs: int) -> bool:
    """Whether each is known to have one of the signs."""
    return all(number.known_sign() in signs for number in numbers)


def require_known(is_shown: bool, numbers: Iterable[Number], fault: str) -> None:
    """What intervals do not show may still be true, unless all its numbers are exact."""
    if not is_shown and any(number.ratio is None for number in numbers):
        raise CannotTell(fault)
    require(is_shown, fault)


class Outline:
    """Edges, each with a box of fractions round it."""

    def __init__(self, edges: Iterable[Edge]) -> None:
        self.edges = list(edges)
        self.boxes = [box_round(edge) for edge in self.edges]

    def near(self, points: Sequence[Vector]) -> list[Edge]:
        left, bottom, right, top = box_round(points)
        return [
            edge
            for edge, box in zip(self.edges, self.boxes, strict=True)
            if box[0] <= right and left <= box[2] and box[1] <= top and bottom <= box[3]
        ]

    def keep_out_of(self, points: Sequence[Vector], fault: str, site: Vector | None = None) -> None:
        """No edge may meet the interior of the points' hull: a line through two of all must part them."""
        for edge in self.near(points):
            # An edge in line with the site hides no area.
            if site and has_sign([(edge[1] - edge[0]).cross(site - edge[0])], 0):
                continue
            pairs = itertools.chain([edge, edge[::-1]], itertools.permutations(points, 2))
            is_parted = has_sign([(edge[1] - edge[0]).dot(edge[1] - edge[0])], 0) or any(
                has_sign(((b - a).cross(end - a) for end in edge if end is not a and end is not b), -1, 0)
                and has_sign(((b - a).cross(p - a) for p in points if p is not a and p is not b), 0, 1)
                and has_sign([(b - a).dot(b - a)], 1)
                for a, b in pairs
            )
            require_known(is_parted, (part for p in (*edge, *points) for part in (p.x, p.y)), fault)


def box_round(points: Iterable[Vector]) -> list[Fraction]:
    xs, ys = zip(*((p.x.ends(), p.y.ends()) for p in points), strict=True)
    return [min(min(xs)), min(min(ys)), max(max(x) for x in xs), max(max(y) for y in ys)]


class Sight(Ground):
    """A cover file with walls, blind zones, polygons, cameras or unlimited range."""

    def __init__(self, file: dict[str, Any], settings: dict[str, str]) -> None:
        super().__init__(file, settings)
        require(self.region.kind == "polygon", "walls need a region that is a polygon")
        require(not {"mirror", "affine", "grow", "claim"} & set(file), "a key cannot go with walls")
        tables = {key: listed(file.get(key, []), dict) for key in SIGHT_KEYS.split()}
        plain = [(kind, entry) for kind in ("disc", "ellipse", "sector") for entry in file.get(kind, [])]
        require(
            any(tables.values()) or any("inner" in entry or self.is_unlimited(entry) for _, entry in plain),
            "its cover needs no certificate of this version",
        )
        self.sensors = [sensor for kind, entry in plain for sensor in self.read_sensors(kind, entry)]
        self.sensors += [self.read_camera(entry) for entry in tables["camera"]]
        polygons = (only(entry, "vertices holes more") | {"kind": "polygon"} for entry in tables["polygon"])
        self.polygons = [Outline(self.read_region(entry).boundary) for entry in polygons]
        require(self.sensors or self.polygons, "there are no shapes")
        # For each wall that has its own vertices, its outline if it is solid.
        self.solids: list[Outline | None] = []
        self.walls = Outline(edge for entry in tables["wall"] for edge in self.read_wall(entry))

    def is_unlimited(self, entry: dict[str, Any]) -> bool:
        return entry.get("radius") == "unlimited" and "unlimited" not in self.values

    def read_inner(self, entry: dict[str, Any], radius_squared: Number | None) -> Number | None:
        if "inner" not in entry:
            return None
        inner = self.positive(entry["inner"])
        require(not radius_squared or (radius_squared - inner * inner).sign() > 0, "`inner` is too large")
        return inner

    def read_sensors(self, kind: str, entry: dict[str, Any]) -> list[Sensor]:
        has_arc = not self.is_unlimited(entry)
        table = {key: item for key, item in entry.items() if key != "inner"} | (
            {} if has_arc else {"radius": 1}
        )
        return [
            Sensor(
                shape.center,
                functools.partial(shape.margins, with_arc=has_arc),
                self.read_inner(entry, shape.u.dot(shape.u) if has_arc and kind != "ellipse" else None),
            )
            for shape in self.images(kind, table, [Map(EAST, NORTH)])
        ]

    def read_camera(self, entry: dict[str, Any]) -> Sensor:
        only(entry, "site height tilt direction angle vertical_angle radius inner")
        site, lift = self.point(entry["site"]), self.positive(entry["height"])
        tilt, ahead = self.angle(entry["tilt"]), direction(self.angle(entry["direction"]))
        half_width = self.angle(entry["angle"]) / TWO
        half_rise = self.angle(entry.get("vertical_angle", entry["angle"])) / TWO
        radius = self.positive(entry["radius"]) if "radius" in entry else None
        positive = [half_width, half_rise, PI / TWO - half_width, PI / TWO - half_rise, tilt + half_rise]
        require(all(value.sign() > 0 for value in positive), "a camera's angle is out of range")
        require((PI / TWO - tilt).sign() >= 0 and (radius or (tilt - half_rise).sign() > 0), "a bad tilt")

        def pieces(point: Vector) -> list[list[Number]]:
            p = point - site
            depth, across = p.dot(ahead) * cos(tilt) + lift * sin(tilt), ahead.cross(p)
            rise = p.dot(ahead) * sin(tilt) - lift * cos(tilt)
            margins = [radius * radius - p.dot(p)] if radius else []
            if "vertical_angle" not in entry:
                reach, bend = depth * sin(half_width), cos(half_width) * cos(half_width)
                return [[*margins, depth, reach * reach - (across * across + rise * rise) * bend]]
            for aside, angle in ((across, half_width), (rise, half_rise)):
                margins += [depth * sin(angle) - aside * cos(angle), depth * sin(angle) + aside * cos(angle)]
            return [margins]

        return Sensor(site, pieces, self.read_inner(entry, radius and radius * radius))

    def read_wall(self, entry: dict[str, Any]) -> Sequence[Edge]:
        if "region" in entry:
            require(only(entry, "region")["region"] is True, "a wall's `region` is not true")
            return self.region.boundary
        if "line" in entry:
            path = [self.point(vertex) for vertex in typed(only(entry, "line")["line"], list)]
            require(len(path) >= 2, "a wall has too few vertices")
            self.solids.append(None)
            return list(itertools.pairwise(path))
        rings = listed([only(entry, "vertices holes")["vertices"], *entry.get("holes", [])], list)
        require(all(len(ring) >= 3 for ring in rings), "a wall has too few vertices")
        outline = Outline(edge for ring in rings for edge in sides([self.point(vertex) for vertex in ring]))
        self.solids.append(outline)
        return outline.edges


class SightProof(Steps):
    """A certificate of version 4."""

    def __init__(self, sight: Sight, k: int) -> None:
        self.sight, self.k, self.values = sight, k, []
        self.region, self.rings = sight.region, sight.region.rings

    def check_witness(self, witness: Vector) -> None:
        is_clear = all(locate(witness, solid.edges) < 0 for solid in self.sight.solids if solid)
        require(self.region.holds(witness) and is_clear, "the witness is outside the region")
        holders = sum(locate(witness, polygon.edges) >= 0 for polygon in self.sight.polygons)
        for sensor in self.sight.sensors:
            p, ray = witness - sensor.site, [sensor.site, witness]
            holders += not (
                (sensor.inner and (sensor.inner * sensor.inner - p.dot(p)).sign() > 0)
                or all(any(has_sign([margin], -1) for margin in piece) for piece in sensor.pieces(witness))
                or any(do_cross(sensor.site, witness, *edge) for edge in self.sight.walls.near(ray))
            )
        require(holders < self.k, "the witness lies in a shape")

    def check_cover(self, covered: dict[str, Any]) -> None:
        self.read_values(listed(covered["values"], str))
        vertices = [vertex for ring in self.rings for vertex in ring]
        vertices += [Vector(*map(self.operand, listed(p, str))) for p in listed(covered["points"], list)]
        parts = [only(part, "vertices tree wall") for part in typed(covered["parts"], list)]
        cycles = [listed(part["vertices"], int) for part in parts]
        self.check_parts(cycles, [listed(seam, int) for seam in typed(covered["seams"], list)], vertices)
        for part, cycle in zip(parts, cycles, strict=True):
            a, b, c = (vertices[number] for number in cycle)
            require((b - a).cross(c - a).sign() > 0, "a triangle does not run counter-clockwise")
            require((part.get("tree") is None) != (part.get("wall") is None), "a part needs a tree or a wall")
            if part.get("wall") is None:
                self.check_tree([a, b, c], listed(part["tree"], str))
            else:
                self.check_within([a, b, c], self.sight.solids[typed(part["wall"], int)])

    def check_tree(self, triangle: list[Vector], steps: list[str]) -> None:
        waiting = [[((b - a).left(), -(b - a).left().dot(a)) for a, b in sides(triangle)]]
        for step in steps:
            require(waiting, "the tree goes on after its last cell")
            cell, (word, *words) = waiting.pop(), step.split(" ", 300)
            corners = [meet(*pair) for pair in sides(cell)]
            if word == "cut":
                waiting += halves(cell, corners, self.line(words), len(waiting))
                continue
            numbers = [whole(n, "+" if at % 4 < 2 else "-+") for at, n in enumerate(words)]
            names = [numbers[at : at + 4] for at in range(0, len(numbers), 4)]
            require(word == "in" and all(name[2:] == [0, 0] for name in names), "a step is malformed")
            require(len({name[0] for name in names}) == len(names) == self.k, "a cell names too few shapes")
            for number, piece, _, _ in names:
                if number < len(self.sight.sensors):
                    self.check_seen(corners, self.sight.sensors[number], piece)
                else:
                    require(piece == 0, "a polygon has one piece")
                    self.check_within(corners, self.sight.polygons[number - len(self.sight.sensors)])
        require(not waiting, "the tree ends with cells unaccounted for")

    def check_within(self, corners: list[Vector], outline: Outline | None) -> None:
        if outline is None:
            raise Rejected("a wall is no polygon")
        outline.keep_out_of(corners, "an outline passes through a cell")
        require(locate(mean(corners), outline.edges) > 0, "a cell lies outside its polygon or its wall")

    def check_seen(self, corners: list[Vector], sensor: Sensor, piece: int) -> None:
        margins = (margin for corner in corners for margin in sensor.pieces(corner)[piece])
        require(all(margin.sign() >= 0 for margin in margins), "a corner of a cell lies outside its shape")
        if sensor.inner:
            edges = sides([corner - sensor.site for corner in corners])
            require(any(a.cross(b).sign() < 0 for a, b in edges), "a cell holds the site of a blind zone")
            for a, b in edges:
                is_between = a.dot(b - a).sign() < 0 < b.dot(b - a).sign()
                nearest = a.cross(b) * a.cross(b) / (b - a).dot(b - a) if is_between else a.dot(a)
                require((nearest - sensor.inner * sensor.inner).sign() >= 0, "a cell is in a blind zone")
        self.sight.walls.keep_out_of([*corners, sensor.site], "a wall hides some of a cell", sensor.site)


def sight_statement(certificate: dict[str, Any], file: dict[str, Any]) -> list[str]:
    sight, k = Sight(file, certificate["set"]), typed(certificate["k"], int)
    require(1 <= k <= 64 and ("witness" in certificate) != ("covered" in certificate), "it states nothing")
    if "covered" in certificate:
        SightProof(sight, k).check_cover(only(certificate["covered"], "values points seams parts"))
        sentence = f"The shapes cover the region {k}-fold."
    else:
        x, y = listed(certificate["witness"], str)
        SightProof(sight, k).check_witness(Vector(Number(rational(x)), Number(rational(y))))
        sentence = f"The shapes do not cover the point ({normal(x)}, {normal(y)}) of the region {k}-fold."
    counts = f"{len(sight.sensors) + len(sight.polygons)} shapes and {len(sight.walls.edges)} edges of walls"
    return [
        *origin(certificate),
        f"To 12 digits: a polygon of area {about(sight.region.area)}, {counts}.",
        sentence,
    ]


# ------------------------------------------------------------------------------------- the report


def json_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "a key is given twice")
    # Half of a surrogate pair is no text, and fails to encode.
    "".join(part for pair in pairs for part in pair if isinstance(part, str)).encode()
    return dict(pairs)


def json_count(text: str) -> int:
    require(text.isdigit(), "a JSON number is not plain digits")
    return int(text)


def normal(text: object) -> str:
    """A plain decimal if the rational is one, and else p/q in lowest terms."""
    value = rational(text)
    places = value.denominator.bit_length()
    if value.denominator == 1 or 10**places % value.denominator:
        return str(value)
    digits = str(abs(value.numerator) * 10**places // value.denominator).zfill(places + 1)
    return f"{'-' * (value < 0)}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def about(value: Number) -> str:
    return str(libmp.to_str(libmp.mpi_mid(value.interval._mpi_, 64), 12))


def origin(certificate: dict[str, Any]) -> list[str]:
    return [
        f"The cover file has the SHA-256 {hashlib.sha256(certificate['cover'].encode()).hexdigest()}.",
        *(
            f"It is read with {json.dumps(f'{name} = {value}')}."
            for name, value in certificate["set"].items()
        ),
    ]


def description(cover: Cover, certificate: dict[str, Any]) -> list[str]:
    sizes: Counter[str] = Counter()
    for shape in cover.shapes:
        squares, twice = shape.u.dot(shape.u) + shape.v.dot(shape.v), TWO * absolute(shape.u.cross(shape.v))
        major = (sqrt(squares + twice) + sqrt(absolute(squares - twice))) / TWO
        axes, degrees = [about(major), about(twice / TWO / major)], about(shape.angle / PI * Number(180))
        if shape.last:
            sizes[f"sector of radius {axes[0]} and {degrees} degrees"] += 1
        else:
            sizes[
                f"disc of radius {axes[0]}"
                if axes[0] == axes[1]
                else f"ellipse of semi-axes {axes[0]} and {axes[1]}"
            ] += 1
    area = "tile area" if cover.region.repeats else "area"
    return [
        *origin(certificate),
        f"To 12 digits: a {cover.region.kind} of {area} {about(cover.region.area)}, and, with any `grow`,",
        *(f"  {count} x {size}" for size, count in sizes.items()),
    ]


def statement(certificate: dict[str, Any], file: dict[str, Any]) -> list[str]:
    """Checks a parsed certificate at the present precision, and returns what it proves."""
    cover, k, sentences = Cover(file, certificate["set"]), typed(certificate["k"], int), []
    require(1 <= k <= 64 and {"gap", "covered"} & set(certificate), "it states nothing")
    if "covered" in certificate:
        covered = only(certificate["covered"], "scale density_bound values seams parts")
        Proof(cover, certificate, rational(covered["scale"])).check_cover(covered)
        scale, bound = normal(covered["scale"]), normal(covered["density_bound"])
        sentences.append(
            f"Grown by {scale}, the shapes cover the region {k}-fold, with density at most {bound}."
        )
    if "gap" in certificate:
        gap = only(certificate["gap"], "scale witness")
        x, y = listed(gap["witness"], str)
        witness = Vector(Number(rational(x)), Number(rational(y)))
        Proof(cover, certificate, rational(gap["scale"])).check_witness(witness)
        scale, point = normal(gap["scale"]), f"({normal(x)}, {normal(y)})"
        sentences.append(
            f"Grown by {scale}, the shapes do not cover the point {point} of the region {k}-fold."
        )
    return description(cover, certificate) + sentences


def at_rising_precision(work: Callable[[], T]) -> T:
    for precision in PRECISIONS:
        iv.prec = precision
        for constant in (ZERO, ONE, TWO, PI, Shape.angle, RAY.x, RAY.y):
            constant._interval = None
        try:
            return work()
        except CannotTell as cause:
            doubt = str(cause)
    raise CannotTell(f"{doubt}; `covercert check` has exact algebra for that")


def check(data: bytes) -> tuple[int, list[str]]:
    """The exit code, and what to say."""
    sys.set_int_max_str_digits(100_000)
    try:
        require(len(data) <= MAX_BYTES and data.count(b"[") + data.count(b"{") < 10**6, "it is too large")
        text = data.decode("utf-8-sig")
        parsed = typed(json.loads(text, object_pairs_hook=json_object, parse_int=json_count), dict)
        version = typed(parsed["version"], int)
        require(parsed["format"] == "covercert certificate" and 1 <= version <= 4, "its format is unknown")
        if version in (2, 3) and "family" in parsed:
            raise CannotTell("it is about a whole family, which only `covercert check` reads")
        require(version in (1, 4), "its format is unknown")
        keys, more_keys, prove = (
            ("basis gap", "", statement) if version == 1 else ("witness", SIGHT_KEYS, sight_statement)
        )
        certificate = only(parsed, f"format version cover set k covered {keys}")
        certificate = {key: value for key, value in certificate.items() if value is not None}
        listed(list(typed(certificate["set"], dict).values()), str)
        file = read_file(typed(certificate["cover"], str), more_keys)
        at_rising_precision(
            lambda: Names(file, certificate["set"]).check_requirements(file.get("require", []))
        )
        return 0, at_rising_precision(lambda: prove(certificate, file))
    except CannotTell as doubt:
        return 3, [str(doubt)]
    except Rejected as fault:
        return 1, [str(fault)]
    except (
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        ArithmeticError,
        RecursionError,
        MemoryError,
    ) as fault:
        return 1, [f"it is malformed ({type(fault).__name__})"]


def main() -> int:
    parser = argparse.ArgumentParser(description="Re-check a covercert certificate.")
    parser.add_argument("certificate", type=argparse.FileType("rb"))
    parser.add_argument("--json", action="store_true")
    arguments = parser.parse_args()
    code, lines = check(arguments.certificate.read(MAX_BYTES + 1))
    outcome = {0: "valid", 1: "rejected", 3: "cannot tell"}[code]
    report = {"valid": code == 0, "outcome": outcome, "details": lines}
    text = json.dumps(report) if arguments.json else "\n".join([outcome, *lines])
    # A reader that has gone away must not change the exit code.
    with contextlib.suppress(BrokenPipeError), open(sys.stdout.fileno(), "w", closefd=False) as out:
        print(text, file=out)
    return code


if __name__ == "__main__":
    sys.exit(main())
