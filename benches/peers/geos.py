"""The usual way: buffer each shape, take the union, and ask whether it covers the box.

Usage: geos.py SHAPES.csv WIDTH HEIGHT. Prints `covered` or `gap`; neither is a proof.
"""

import sys
from typing import Any

import numpy as np
import shapely

SEGMENTS_A_QUADRANT = 16


def polygons(table: Any) -> Any:
    """One polygon for each row, as fine as a buffer's."""
    x, y = table["x"][:, None], table["y"][:, None]
    if "a" in table:
        turn = np.linspace(0, 2 * np.pi, 4 * SEGMENTS_A_QUADRANT, endpoint=False)
        along, across = table["a"][:, None] * np.cos(turn), table["b"][:, None] * np.sin(turn)
        rotation = np.radians(table["rotation"])[:, None]
        cos, sin = np.cos(rotation), np.sin(rotation)
        ring = [x + along * cos - across * sin, y + along * sin + across * cos]
    elif "fov" in table:
        steps = int(np.ceil(table["fov"].max() / 90 * SEGMENTS_A_QUADRANT))
        spread = table["fov"][:, None] * np.linspace(-0.5, 0.5, steps + 1)
        azimuth, radius = np.radians(table["azimuth"][:, None] + spread), table["radius"][:, None]
        ring = [np.hstack([x, x + radius * np.sin(azimuth)]), np.hstack([y, y + radius * np.cos(azimuth)])]
    else:
        centres = shapely.points(table["x"], table["y"])
        return shapely.buffer(centres, table["radius"], quad_segs=SEGMENTS_A_QUADRANT)
    return shapely.polygons(np.stack(ring, axis=-1))


def main() -> None:
    path, width, height = sys.argv[1:]
    with open(path) as file:
        names = file.readline().strip().split(",")
        table = dict(zip(names, np.loadtxt(file, delimiter=",", unpack=True), strict=True))
    union = shapely.union_all(polygons(table))
    print("covered" if union.covers(shapely.box(0, 0, float(width), float(height))) else "gap")


if __name__ == "__main__":
    main()
