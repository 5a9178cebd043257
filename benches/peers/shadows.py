"""The usual way to find what cameras see: take each wall's shadow from each sector, and join the rest.

Usage: shadows.py CAMERAS.geojson BUILDINGS.geojson AREA.wkt RADIUS FOV. The files are in degrees, and a
camera's `rotation` is its azimuth. Prints the share of the open ground that is seen; it is no proof.
"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pyproj
import shapely

SEGMENTS_A_QUADRANT = 16


def sector(site: Any, azimuth: float, radius: float, fov: float) -> Any:
    turns = np.radians(
        azimuth + fov * np.linspace(-0.5, 0.5, int(np.ceil(fov / 90 * SEGMENTS_A_QUADRANT)) + 1)
    )
    return shapely.polygons(
        np.vstack([site, site + radius * np.column_stack([np.sin(turns), np.cos(turns)])])
    )


def shadows(site: Any, edges: Any, radius: float) -> Any:
    """Behind each edge that faces the site, a pentagon that reaches past the range."""
    first, second = edges[:, 0] - site, edges[:, 1] - site
    faces = first[:, 0] * second[:, 1] < first[:, 1] * second[:, 0]
    ends = [end[faces] / np.hypot(*end[faces].T)[:, None] for end in (first, second)]
    middle = (ends[0] + ends[1]) / np.hypot(*(ends[0] + ends[1]).T)[:, None]
    reach = 2 * np.maximum(radius, np.maximum(np.hypot(*first[faces].T), np.hypot(*second[faces].T)))[:, None]
    corners = [first[faces], second[faces], reach * ends[1], reach * middle, reach * ends[0]]
    return shapely.polygons(site + np.stack(corners, axis=1))


def main() -> None:
    cameras, buildings = (json.loads(Path(path).read_text())["features"] for path in sys.argv[1:3])
    area, radius, fov = (
        shapely.from_wkt(Path(sys.argv[3]).read_text()),
        float(sys.argv[4]),
        float(sys.argv[5]),
    )
    projection = pyproj.Proj(proj="aeqd", lon_0=area.centroid.x, lat_0=area.centroid.y, ellps="WGS84")

    def in_metres(geometry: Any) -> Any:
        return shapely.transform(geometry, lambda points: np.column_stack(projection(*points.T)))

    outlines = in_metres([shapely.geometry.shape(feature["geometry"]) for feature in buildings])
    solid = shapely.orient_polygons(shapely.union_all(shapely.make_valid(outlines)))
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(solid))]
    edges = np.vstack([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    index, views = shapely.STRtree(shapely.linestrings(edges)), []
    shapely.prepare(solid)
    for camera in cameras:
        place = in_metres(shapely.geometry.shape(camera["geometry"]))
        if not solid.contains(place):
            site = shapely.get_coordinates(place)[0]
            whole = sector(site, float(camera["properties"]["rotation"]), radius, fov)
            near = edges[index.query(whole, predicate="intersects")]
            views.append(whole.difference(shapely.union_all(shadows(site, near, radius))))
    ground = in_metres(area).difference(solid)
    print("share", shapely.union_all(views).intersection(ground).area / ground.area)


if __name__ == "__main__":
    main()
