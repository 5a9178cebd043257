"""A cover, from whatever describes one."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from covercert import _core
from covercert._errors import CovercertError
from covercert._geometry import Disc, Ellipse, Plane, Polygon, Sector, Strip, region_toml, shapes_toml
from covercert._numbers import Number, expression
from covercert._sources import region_source, rows_source, table_source


def _conditions(wanted: Mapping[str, object]) -> list[tuple[str, str]]:
    return [
        (name, str(value))
        for name, values in wanted.items()
        for value in (values if isinstance(values, list | tuple | set) else [values])
    ]


def _is_own_outline(wall: object) -> bool:
    return isinstance(wall, str) and wall == "region"


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """What a table does not say itself. Each field is the command line's flag of that name."""

    radius: Number | None = None
    """The radius of rows that have none, as in 0.7, "sqrt(2)/2", "2 km" or "unlimited"."""
    fov: Number | None = None
    """The field of view of rows that have none, in degrees."""
    azimuth: Number | None = None
    """The compass direction of sectors that have none, in degrees."""
    unit: str | None = None
    """The unit of ranges and axes."""
    lonlat: bool | None = None
    """Whether the coordinates are longitude and latitude; by default the input tells."""
    crs: str | int | None = None
    """The reference system of input that names none."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """For a role such as `radius`, the heading of its column; "" picks none."""
    ignore: Sequence[str] = ()
    """Columns that are confirmed not to matter."""
    where: Mapping[str, object] = field(default_factory=dict)
    """Keep only the region's features with these properties."""
    sites_where: Mapping[str, object] = field(default_factory=dict)
    """Keep only the sites with these properties, as in `{"status": "active"}`. A list gives several
    values, and a key that ends in `!` asks for any other."""
    by: str | None = None
    """Also judge each group of the region's features that shares this property."""
    layers: Sequence[str] = ()
    """The layers or sheets to read, where a file has several."""
    skip_bad_rows: bool = False
    """Go on past rows that cannot be used, and list them."""
    decimal_mark: str | None = None
    """"." or ",", where a file leaves it open."""
    walls: Any = None
    """Lines and polygons that block the view, in any form that a region may have; "region" for the
    region's own outlines; or a list of those."""
    snap: Number | None = None
    """Move a site that stands inside a wall onto its face, if that is this near."""
    camera: str | None = None
    """"cone" or "frame": each row is the footprint of a round or a rectangular view."""

    def _walls(self) -> list[Any]:
        walls = [] if self.walls is None else self.walls
        return list(walls) if isinstance(walls, list | tuple) else [walls]

    def _is_one_of(self, *others: "TableOptions") -> bool:
        """A data frame of walls cannot be compared."""
        return self.walls is None and self in others

    def _json(self) -> str:
        given = {"radius": self.radius, "fov": self.fov, "azimuth": self.azimuth, "snap": self.snap}
        return json.dumps(
            vars(self)
            | {key: None if value is None else expression(value) for key, value in given.items()}
            | {
                "crs": f"EPSG:{self.crs}" if isinstance(self.crs, int) else self.crs and str(self.crs),
                "columns": list(self.columns.items()),
                "ignore": [self.ignore] if isinstance(self.ignore, str) else list(self.ignore),
                "walls": None,
                "region_blocks": any(map(_is_own_outline, self._walls())),
                "where": None,
                "sites_where": None,
                "select": _conditions(self.where),
                "select_sites": _conditions(self.sites_where),
            }
        )


class Cover:
    """Shapes over a region, as they were read. Get one from `load` or `model`."""

    def __init__(self, native: _core.Input, is_table: bool = False) -> None:
        self._native, self._is_table = native, is_table

    @property
    def name(self) -> str:
        """What reports call it."""
        return self._native.name()

    def to_toml(self) -> str:
        """The same cover as the text of a cover file."""
        return self._native.toml()

    def __repr__(self) -> str:
        return f"<covercert.Cover {self.name!r}>"


def models() -> list[str]:
    """The names of the built-in models."""
    return _core.models()


def model(name: str, **parameters: Number) -> Cover:
    """A built-in model, with values for any of its parameters: `model("m1", alpha="30 deg")`."""
    return load(name, set=parameters)


def load(
    shapes: Any,
    region: Any = None,
    *,
    set: Mapping[str, Number] | None = None,
    table: TableOptions | None = None,
) -> Cover:
    """Reads a cover.

    Alone, `shapes` is a cover file's path or text, a model's name, or a `Cover`; `set` gives its
    parameters other values.

    With a `region`, it is a table's path, a DataFrame, a GeoDataFrame of points, a dict of columns,
    a list of dicts, an array or list of (x, y, radius), or a list of `Disc`, `Ellipse` and `Sector`.
    The region is a path, WKT text, anything with `__geo_interface__`, or a `Plane`, `Strip`,
    `Polygon` or `Disc`.
    """
    settings = [(name, expression(value)) for name, value in (set or {}).items()]
    if region is not None:
        if settings or isinstance(shapes, Cover):
            raise CovercertError("a cover with parameters has its own region", "leave the region out")
        return _over(shapes, region, table or TableOptions())
    has_options = table is not None and not table._is_one_of(TableOptions())
    if has_options or not isinstance(shapes, Cover | str | os.PathLike):
        raise CovercertError("shapes that are no cover file need a region", "give it as the second argument")
    if isinstance(shapes, Cover):
        return Cover(_core.Input.parse(shapes.name, shapes.to_toml(), settings)) if settings else shapes
    if isinstance(shapes, str) and ("\n" in shapes or "{" in shapes):
        return Cover(_core.Input.parse("the cover", shapes, settings))
    return Cover(_core.Input.open(os.fspath(shapes), settings))


def _over(shapes: Any, region: Any, table: TableOptions) -> Cover:
    name = os.fspath(shapes) if isinstance(shapes, str | os.PathLike) else "the table"
    source = table_source(shapes)
    plain = (TableOptions(by=table.by), TableOptions(by=table.by, lonlat=False))
    if source is None and _is_array_of_discs(shapes) and table._is_one_of(*plain):
        doubles = shapes.astype("<f8", copy=False).tobytes()
        return Cover(_core.Input.discs(name, doubles, region_source(region), table._json()), True)
    if source is None:
        rows = list(shapes) if isinstance(shapes, Iterable) else [shapes]
        if not all(isinstance(row, Disc | Ellipse | Sector) or hasattr(row, "__len__") for row in rows):
            raise CovercertError(f"a {type(shapes).__name__} holds no shapes", "see help(covercert.load)")
        if any(map(_is_exact, rows)):
            return _exactly(rows, region, table)
        source = rows_source(rows, table.lonlat)
    walls = [region_source(wall, "the walls") for wall in table._walls() if not _is_own_outline(wall)]
    return Cover(_core.Input.table(name, source, region_source(region), table._json(), walls), True)


def _is_array_of_discs(shapes: Any) -> bool:
    return getattr(shapes, "shape", ())[1:] == (3,) and getattr(shapes, "dtype", None) == "float64"


def _is_exact(row: Any) -> bool:
    """Whether it needs a cover file, since a table holds only decimals."""
    return isinstance(row, Disc | Ellipse | Sector) or any(isinstance(cell, str | Fraction) for cell in row)


def _exactly(rows: list[Any], region: Any, table: TableOptions) -> Cover:
    if not table._is_one_of(TableOptions(), TableOptions(radius=table.radius)) or getattr(
        region, "crs", None
    ):
        hint = "for a reference system, units, walls or districts, give decimals in a table"
        raise CovercertError("exact shapes lie on a plain plane", hint)

    def shape(row: Any) -> Disc | Ellipse | Sector:
        if isinstance(row, Disc | Ellipse | Sector):
            return row
        cells = [*row, table.radius] if len(row) == 2 and table.radius is not None else list(row)
        if len(cells) != 3:
            raise CovercertError(f"{row!r} is not (x, y, radius)")
        return Disc(cells[:2], cells[2])

    if isinstance(region, Plane | Strip | Polygon | Disc):
        text = region_toml(region)
    else:
        text = _core.Input.table("", None, region_source(region), TableOptions(lonlat=False)._json()).toml()
    return Cover(_core.Input.parse("the shapes", text + shapes_toml(map(shape, rows)), []))
