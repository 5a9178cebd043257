"""Tables and regions from Python objects, written out for the readers that files go through."""

import csv
import io
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from covercert import _core
from covercert._errors import CovercertError
from covercert._geometry import Disc, Plane, Polygon, Strip, region_toml, wkt


def _geojson(name: str, owner: Any, features: Mapping[str, Any]) -> _core.Source:
    features = dict(features)
    crs = getattr(owner, "crs", None)
    if crs is not None:
        code = crs.to_epsg()
        if code is None:
            raise CovercertError(
                f"the reference system of {name} has no EPSG code", "call .to_crs(4326) first"
            )
        features["crs"] = {"type": "name", "properties": {"name": f"EPSG:{code}"}}
    return _core.Source(name, json.dumps(features, default=str).encode())


def region_source(region: Any, name: str = "the region") -> _core.Source:
    if isinstance(region, Plane | Strip | Polygon | Disc):
        return _core.Source(name, region_toml(region).encode())
    if isinstance(region, str) and not os.path.isfile(region):
        named = _core.Source.named(region)
        if named or "(" in region or "{" in region:
            return named or _core.Source(name, region.encode())
    if isinstance(region, str | os.PathLike):
        return _core.Source.open(region)
    shape = getattr(region, "__geo_interface__", region)
    if not isinstance(shape, Mapping):
        hint = "give a file, WKT text, a Shapely geometry, a GeoDataFrame, or a Plane, Strip, Polygon or Disc"
        raise CovercertError(f"a {type(region).__name__} is no region", hint)
    if shape.get("type") in ("Feature", "FeatureCollection"):
        return _geojson(name, region, shape)
    return _core.Source(name, wkt(dict(shape)).encode())


def _cell(value: object) -> str:
    if isinstance(value, Fraction) and value.denominator != 1:
        raise CovercertError(
            f"a table holds decimals, not {value}", "give Disc, Ellipse or Sector objects instead"
        )
    return "" if value is None else str(value)


def csv_source(heading: Sequence[object], rows: Iterable[Iterable[object]]) -> _core.Source:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(heading)
    writer.writerows(map(_cell, row) for row in rows)
    return _core.Source("the table", text.getvalue().encode())


def table_source(sites: Any) -> _core.Source | None:
    """A file, or anything with named columns. `None` for rows whose cells go by their places."""
    if isinstance(sites, str | os.PathLike):
        return _core.Source.open(sites)
    features = getattr(sites, "__geo_interface__", sites)
    if isinstance(features, Mapping) and features.get("type") == "FeatureCollection":
        return _geojson("the table", sites, features)
    names = getattr(getattr(sites, "dtype", None), "names", None)
    if names or isinstance(sites, Mapping) or hasattr(sites, "columns"):
        names = list(names or getattr(sites, "columns", sites))
        if len(set(names)) < len(names):
            raise CovercertError("two columns of the table have one name")
        # NumPy's own scalars print in their own precision, which a Series would widen.
        columns = [getattr(sites[name], "to_numpy", lambda name=name: sites[name])() for name in names]
        if len({len(column) for column in columns}) > 1:
            raise CovercertError("the table's columns differ in length")
        index = getattr(getattr(sites, "index", None), "name", None)
        if index is not None and index not in names:
            names, columns = [index, *names], [sites.index, *columns]
        return csv_source(names, zip(*columns, strict=True))
    if isinstance(sites, Sequence) and sites and all(isinstance(row, Mapping) for row in sites):
        names = list(dict.fromkeys(name for row in sites for name in row))
        return csv_source(names, ([row.get(name) for name in names] for row in sites))
    return None


def rows_source(rows: Sequence[Sequence[object]], lonlat: bool | None) -> _core.Source:
    """Rows of x and y, and perhaps a radius."""
    widths = {len(row) for row in rows}
    if not widths <= {2, 3} or len(widths) != 1:
        raise CovercertError(
            "each row must be (x, y) or (x, y, radius)" if rows else "there are no shapes",
            "for sectors and ellipses, give named columns, or Sector and Ellipse objects",
        )
    return csv_source([*(["lon", "lat"] if lonlat else ["x", "y"]), "radius"][: widths.pop()], rows)
