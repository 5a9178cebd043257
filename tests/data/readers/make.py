"""Writes the files in this folder, with other programs than the one under test.

Needs numpy, openpyxl, pyogrio (GDAL), pyproj and shapely.
"""

import math
import shutil
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pyogrio.raw
import pyproj
import shapely

HERE = Path(__file__).parent
SYSTEMS = [
    *(3857, 3395, 32632, 32756, 25832, 26918, 2263, 2229, 2277, 6539, 5070, 3310, 3347),
    *(27700, 2157, 2154, 27572, 31467, 28992, 31370, 2056, 3035, 3006, 3067, 3763, 5514),
    *(2193, 28355, 7856, 3577, 6677, 4547, 5179, 3414, 2053, 3413, 3031, 26717, 2100),
]


def projections() -> None:
    """Three points of each system: on the map, in degrees on its own datum, and on WGS 84."""
    lines = [f"# pyproj {pyproj.__version__}, PROJ {pyproj.proj_version_str}"]
    for code in SYSTEMS:
        crs = pyproj.CRS.from_epsg(code)
        west, south, east, north = crs.area_of_use.bounds
        to_map = pyproj.Transformer.from_crs(4326, crs, always_xy=True)
        to_base = pyproj.Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True)
        to_wgs = pyproj.Transformer.from_crs(crs, 4326, always_xy=True)
        numbers = []
        for across, up in [(0.5, 0.5), (0.25, 0.7), (0.8, 0.3)]:
            place = (west + across * (east - west), south + up * (north - south))
            x, y = (round(part, 2) for part in to_map.transform(*place))
            numbers += [x, y, *to_base.transform(x, y), *to_wgs.transform(x, y)]
        figures = " ".join(f"{number:.14g}" for number in numbers)
        base = crs.geodetic_crs.to_epsg()
        lines.append(f"{code}\t{base}\t{figures}\t{crs.to_wkt('WKT1_ESRI')}")
    (HERE / "projections.tsv").write_text("\n".join(lines) + "\n")


def write(path: Path, layer: str, shapes: list, fields: dict, **options: object) -> None:
    pyogrio.raw.write(
        str(path),
        shapely.to_wkb(shapes),
        [np.array(values) for values in fields.values()],
        list(fields),
        driver={".shp": "ESRI Shapefile", ".gpkg": "GPKG", ".kml": "KML"}[path.suffix],
        layer=layer,
        geometry_type=shapes[0].geom_type + (" Z" if shapes[0].has_z else ""),
        **options,
    )


def pack(name: str, files: list[Path]) -> None:
    with zipfile.ZipFile(HERE / name, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in files:
            archive.writestr(zipfile.ZipInfo(file.name), file.read_bytes(), zipfile.ZIP_DEFLATED)


def layers(scratch: Path) -> None:
    """Two parks and two masts, in every format."""
    pond = shapely.box(10.002, 50.002, 10.004, 50.004)
    parks = [
        shapely.MultiPolygon([shapely.box(10, 50, 10.01, 50.01) - pond]),
        shapely.MultiPolygon([shapely.box(10.01, 50, 10.02, 50.01), shapely.box(10.03, 50, 10.04, 50.01)]),
    ]
    names = {"name": np.array(["Südpark", "Ostpark"], dtype=object)}
    masts = [shapely.Point(10.005, 50.005, 30), shapely.Point(10.025, 50.005, 12)]
    ranges = {"name": np.array(["A", "B"], dtype=object), "range_km": [0.75, 1.125]}
    for extension in ["shp", "gpkg", "kml"]:
        for layer, shapes, fields in [("parks", parks, names), ("masts", masts, ranges)]:
            stem = layer if extension != "gpkg" else "town"
            write(scratch / f"{stem}.{extension}", layer, shapes, fields, crs="EPSG:4326")
    # Enough rows for interior pages, and an outline long enough for overflow pages.
    turns = [2 * math.pi * step / 600 for step in range(600)]
    disc = shapely.Polygon([(round(9000 * math.cos(t)), round(9000 * math.sin(t))) for t in turns])
    plots = [shapely.box(10_000 + at, 0, 10_001 + at, 1) for at in range(400)]
    write(scratch / "town.gpkg", "plots", [disc, *plots], {}, crs=None)
    print("area of the plots:", disc.area + 400)
    to_feet = pyproj.Transformer.from_crs(4326, "+proj=utm +zone=32 +datum=WGS84 +units=ft")
    in_feet = shapely.transform(parks, lambda p: np.array(to_feet.transform(p[:, 1], p[:, 0])).T)
    feet = to_feet.target_crs.to_wkt()
    write(scratch / "feet.shp", "feet", list(in_feet), names, crs=feet, encoding="CP1252")
    for extension in ["shp", "dbf", "prj", "cpg"]:
        shutil.copy(scratch / f"feet.{extension}", HERE)
    shapefiles = [f for f in sorted(scratch.iterdir()) if f.stem in ("parks", "masts")]
    pack("shapefiles.zip", [file for file in shapefiles if file.suffix != ".kml"])
    pack("town.gpkg.zip", [scratch / "town.gpkg"])
    pack("parks.kmz", [scratch / "parks.kml"])
    shutil.copy(scratch / "masts.kml", HERE)


def workbook() -> None:
    book = openpyxl.Workbook()
    book.active.title = "About"
    book.active.append(["Surveyed in spring"])
    for title, rows in [
        ("Masts", [["A", None, 10.005, 50.005, 0.75], ["B", 'a "b", c', 10.025, 50.005, 1.125]]),
        ("Planned", [["C", None, 10.1, 50.1, "far"]]),
    ]:
        sheet = book.create_sheet(title)
        for row in [["Masts of the town"], [], ["Name", "Note", "Lon", "Lat", "Range\n(km)"], *rows]:
            sheet.append(row)
    book.save(HERE / "masts.xlsx")


if __name__ == "__main__":
    projections()
    workbook()
    with tempfile.TemporaryDirectory() as folder:
        layers(Path(folder))
