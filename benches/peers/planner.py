"""The usual way to a covered share: buffer the sites, take the union, subtract it from the region.

It prints the share, and with --by that of each district. None of it is a proof.
"""

import argparse
import csv
import json
from typing import Any

import numpy as np
import shapely

SEGMENTS_A_QUADRANT = 16


def read_region(path: str) -> tuple[Any, list[dict[str, Any]]]:
    """The features' geometries, made valid, and their properties."""
    with open(path, encoding="utf-8") as file:
        features = json.load(file)["features"]
    geometries = np.array([shapely.geometry.shape(feature["geometry"]) for feature in features])
    broken = ~shapely.is_valid(geometries)
    geometries[broken] = shapely.make_valid(geometries[broken])
    return geometries, [feature["properties"] for feature in features]


def read_degrees(path: str) -> Any:
    """Longitudes and latitudes from CSV, or from fixed-width columns under a ruler of dashes."""
    with open(path, encoding="utf-8") as file:
        lines = file.read().splitlines()
    if lines[1].startswith("---"):
        starts = [lines[0].index(f" {name} ") + 1 for name in ("LON", "LAT")]
        return np.array([[float(line[at:].split()[0]) for at in starts] for line in lines[2:]]).T
    return np.array([[float(row["lon"]), float(row["lat"])] for row in csv.DictReader(lines)]).T


def on_the_ground(path: str, radius: float, districts: Any) -> tuple[Any, Any]:
    """Geodesic circles and the districts, in an equal-area projection."""
    import pyproj

    west, south, east, north = shapely.total_bounds(districts)
    plane = pyproj.Proj(proj="laea", lon_0=(west + east) / 2, lat_0=(south + north) / 2, ellps="WGS84")
    lon, lat = read_degrees(path)[:, :, None]
    lon, lat, azimuth = np.broadcast_arrays(lon, lat, np.linspace(0, 360, 4 * SEGMENTS_A_QUADRANT, False))
    lon, lat, _ = pyproj.Geod(ellps="WGS84").fwd(lon, lat, azimuth, np.full(lon.shape, radius))
    flat = shapely.transform(shapely.segmentize(districts, 0.1), lambda p: np.column_stack(plane(*p.T)))
    return shapely.polygons(np.stack(plane(lon, lat), axis=-1)), shapely.make_valid(flat)


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("sites")
    parser.add_argument("--region", required=True)
    parser.add_argument("--radius", type=float, help="in metres, for longitude and latitude")
    parser.add_argument("--by")
    parser.add_argument("--gaps")
    arguments, _ = parser.parse_known_args()
    districts, properties = read_region(arguments.region)
    if arguments.radius:
        discs, districts = on_the_ground(arguments.sites, arguments.radius, districts)
    else:
        x, y, radius = np.loadtxt(arguments.sites, delimiter=",", skiprows=1, unpack=True, ndmin=2)
        discs = shapely.buffer(shapely.points(x, y), radius, quad_segs=SEGMENTS_A_QUADRANT)
    region, held = shapely.union_all(districts), shapely.union_all(discs)
    left = region.difference(held)
    print(1 - left.area / region.area)
    if arguments.by:
        shares = shapely.area(shapely.intersection(districts, held)) / shapely.area(districts)
        for own, share in zip(properties, shares, strict=True):
            print(own[arguments.by], share)
    if arguments.gaps:
        gaps = shapely.get_parts(left)
        lines = (
            f'{{"type":"Feature","geometry":{outline},"properties":{{"area":{area}}}}}'
            for outline, area in zip(shapely.to_geojson(gaps), shapely.area(gaps), strict=True)
        )
        with open(arguments.gaps, "w") as file:
            file.write('{"type":"FeatureCollection","features":[' + ",\n".join(lines) + "]}")


if __name__ == "__main__":
    main()
