"""Shapes and regions as plain objects, with every number exact."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from typing import Any, TypeAlias

from covercert._errors import CovercertError
from covercert._numbers import Number, expression

Point: TypeAlias = Sequence[Number]


@dataclass(frozen=True)
class Disc:
    """A closed disc. It also serves as a round region."""

    center: Point
    radius: Number


@dataclass(frozen=True)
class Ellipse:
    """`rotation` turns the first semi-axis counter-clockwise from +x. It needs a unit: "30 deg"."""

    center: Point
    semi_axes: Point
    rotation: Number = 0


@dataclass(frozen=True)
class Sector:
    """It sweeps `angle` counter-clockwise from `start`. Both need a unit: "60 deg", or "pi/3"."""

    apex: Point
    radius: Number
    start: Number
    angle: Number


@dataclass(frozen=True)
class Plane:
    """The whole plane. The shapes repeat along both periods."""

    periods: Sequence[Point]


@dataclass(frozen=True)
class Strip:
    """The band from y = 0 to `width`. The shapes repeat along x."""

    width: Number
    period: Number


@dataclass(frozen=True)
class Polygon:
    """A polygon whose vertices may be fractions or expressions."""

    vertices: Sequence[Point]
    holes: Sequence[Sequence[Point]] = ()


Shape: TypeAlias = Disc | Ellipse | Sector
ExactRegion: TypeAlias = Plane | Strip | Polygon | Disc


def _value(value: Any) -> str:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return f"[{', '.join(map(_value, value))}]"
    return json.dumps(expression(value), ensure_ascii=False)


def _keys(item: Shape | ExactRegion) -> str:
    return "".join(f"{field.name} = {_value(getattr(item, field.name))}\n" for field in fields(item))


def _kind(item: object, kinds: tuple[type, ...]) -> str:
    return next(kind.__name__.lower() for kind in kinds if isinstance(item, kind))


def region_toml(region: ExactRegion) -> str:
    return f'[region]\nkind = "{_kind(region, (Plane, Strip, Polygon, Disc))}"\n{_keys(region)}'


def shapes_toml(shapes: Iterable[Shape]) -> str:
    return "".join(f"\n[[{_kind(shape, (Disc, Ellipse, Sector))}]]\n{_keys(shape)}" for shape in shapes)


def wkt(geometry: dict[str, Any]) -> str:
    """A bare geometry names no reference system. Nor does WKT, whereas GeoJSON means degrees."""

    def nested(part: Any) -> str:
        if len(part) and not isinstance(part[0], Iterable):
            return " ".join(map(expression, part))
        return f"({', '.join(map(nested, part))})" if len(part) else "EMPTY"

    kind = geometry.get("type")
    if kind == "GeometryCollection":
        return f"GEOMETRYCOLLECTION({', '.join(map(wkt, geometry['geometries']))})"
    if "coordinates" not in geometry:
        raise CovercertError(f"a {kind} is no geometry", "give a polygon, or a collection of them")
    text = nested(geometry["coordinates"])
    return f"{str(kind).upper()} {f'({text})' if kind == 'Point' else text}"
