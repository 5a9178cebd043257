"""Writes the files in this folder, with other programs than the one under test.

Needs numpy, odfpy, openpyxl, pyogrio (GDAL), pyproj, shapely, XlsxWriter and xlwt.
"""

import datetime
import math
import shutil
import sqlite3
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pyogrio.raw
import pyproj
import shapely
import xlsxwriter
import xlwt
from odf import opendocument, style, table, text

HERE = Path(__file__).parent
SYSTEMS = [
    *(3857, 3395, 32632, 32756, 25832, 26918, 2263, 2229, 2277, 6539, 5070, 3310, 3347),
    *(27700, 2157, 2154, 27572, 31467, 28992, 31370, 2056, 3035, 3006, 3067, 3763, 5514),
    *(2193, 28355, 7856, 3577, 6677, 4547, 5179, 3414, 2053, 3413, 3031, 26717, 2100),
    *(2169, 20255, 2180),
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


def cell(value: object, shown: str = "", code: str = "General") -> tuple[object, str, str]:
    """A value, the text that a spreadsheet shows for it, and its number format."""
    return value, shown or str(value), code


FEET = '#,##0" ft"'
# Each sheet has its rows, and its merged cells as first row, last row, first and last column.
SHEETS = {
    "Feet": ([["lon", "lat", "range"], [10, 50, cell(2000, "2,000 ft", FEET)]], []),
    "Planar feet": ([["x", "y", "range"], [cell(n, f"{n} ft", FEET) for n in (1, 1, 5)]], []),
    "Date": ([["x", "y", "range"], [1, 1, cell(datetime.date(2024, 5, 1), "1 May", "d mmm")]], []),
    "Merged": (
        [["x", "y", "r", "fov", "az", "note"], [1, 1, 5, 30, 90, "a"], [2, 1, 5], [*[None] * 5, "b"]],
        [(1, 3, 3, 3), (1, 3, 4, 4), (2, 3, 0, 0), (2, 3, 1, 1), (2, 3, 2, 2)],
    ),
    "Two rows": (
        [["FOV", "Azimuth", "Camera"], [None, None, "x", "y", "r"], [30, 90, 1, 1, 5], [30, 90, 2, 1, 5]],
        [(0, 1, 0, 0), (0, 1, 1, 1), (0, 0, 2, 4)],
    ),
    "Aside": ([["x", "y", "r"], [1, 1, 5, None, "seen in May"], [2, 1, 5]], []),
    "Formula": ([["x", "y", "r", "fov", "az"], [1, 1, 5, 30, "=90+90"]], []),
    "Long": ([["name", "x", "y", "r"], *([f"Zażółć {n}" * 9, 1, 1.25, 5] for n in range(99))], []),
    "Hidden": ([["x", "y", "r"], [1, 1, 99]], []),
}


def cells_of(rows: list) -> list:
    filled = [(r, c, own) for r, row in enumerate(rows) for c, own in enumerate(row) if own is not None]
    return [(r, c, *(own if isinstance(own, tuple) else cell(own))) for r, c, own in filled]


def as_xlsx(name: str, sheets: dict) -> None:
    book = xlsxwriter.Workbook(HERE / name)
    for title, (rows, merged) in sheets.items():
        sheet = book.add_worksheet(title)
        for top, bottom, left, right in merged:
            sheet.merge_range(top, left, bottom, right, "")
        for row, column, value, _, code in cells_of(rows):
            sheet.write(row, column, value, book.add_format({"num_format": code}))
        if title == "Hidden":
            sheet.hide()
    book.close()


def as_xls() -> None:
    book = xlwt.Workbook()
    for title, (rows, merged) in SHEETS.items():
        sheet = book.add_sheet(title, cell_overwrite_ok=True)
        sheet.visibility = int(title == "Hidden")
        for block in merged:
            sheet.merge(*block)
        for row, column, value, _, code in cells_of(rows):
            stored = xlwt.Formula(value[1:]) if str(value).startswith("=") else value
            sheet.write(row, column, stored, xlwt.easyxf(num_format_str=code))
    book.save(HERE / "sheets.xls")


def ods_cell(value: object, shown: str) -> table.TableCell:
    if isinstance(value, datetime.date):
        made = table.TableCell(valuetype="date", datevalue=value.isoformat())
    elif not isinstance(value, str):
        made = table.TableCell(valuetype="float", value=value)
    elif value.startswith("="):
        return table.TableCell(formula=f"of:{value}")
    else:
        made = table.TableCell(valuetype="string")
    made.addElement(text.P(text=shown))
    return made


def as_ods() -> None:
    book = opendocument.OpenDocumentSpreadsheet()
    hiding = style.Style(name="hiding", family="table")
    hiding.addElement(style.TableProperties(display="false"))
    book.automaticstyles.addElement(hiding)
    for title, (rows, merged) in SHEETS.items():
        sheet = table.Table(name=title, **({"stylename": "hiding"} if title == "Hidden" else {}))
        made = {(row, column): ods_cell(value, shown) for row, column, value, shown, _ in cells_of(rows)}
        for top, bottom, left, right in merged:
            made[top, left].setAttribute("numberrowsspanned", bottom - top + 1)
            made[top, left].setAttribute("numbercolumnsspanned", right - left + 1)
        for number, row in enumerate(rows):
            line = table.TableRow()
            for column in range(len(row)):
                line.addElement(made.get((number, column)) or table.CoveredTableCell())
            line.addElement(table.TableCell(numbercolumnsrepeated=16_000))
            sheet.addElement(line)
        sheet.addElement(table.TableRow(numberrowsrepeated=1_000_000))
        book.spreadsheet.addElement(sheet)
    book.save(str(HERE / "sheets.ods"))


def edited(scratch: Path) -> None:
    """A GeoPackage that SQL has changed, with one more change that is still in its log."""
    path = scratch / "edited.gpkg"
    write(path, "masts", [shapely.Point(1, 1)], {"radius": [9.0]}, crs=None, SPATIAL_INDEX="NO")
    write(path, "fence", [shapely.LineString([(0, 0), (1, 1)])], {}, crs=None, SPATIAL_INDEX="NO")
    write(path, "plots", [shapely.box(0, 0, 6, 2), shapely.box(9, 9, 10, 10)], {}, crs=None, SPATIAL_INDEX="NO")
    database = sqlite3.connect(path, isolation_level=None)
    database.executescript("""
        ALTER TABLE masts ADD COLUMN fov REAL DEFAULT 30.5;
        ALTER TABLE masts ADD COLUMN azimuth TEXT DEFAULT 'NE';
        CREATE TABLE keyed (fid INTEGER NOT NULL, geom POLYGON, PRIMARY KEY ("fid" AUTOINCREMENT));
        INSERT INTO keyed SELECT * FROM plots;
        DROP TABLE plots;
        ALTER TABLE keyed RENAME TO plots;
        PRAGMA page_size = 512;
        VACUUM;
        PRAGMA journal_mode = WAL;
        UPDATE masts SET radius = 2;
    """)
    for ending in ["", "-wal"]:
        shutil.copy(f"{path}{ending}", HERE)


def linked(scratch: Path) -> None:
    """A KMZ as GDAL's driver LIBKML lays it out."""
    link = "<NetworkLink><Link><href>layers/parks.kml</href></Link></NetworkLink>"
    with zipfile.ZipFile(HERE / "linked.kmz", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", f"<kml><Document>{link}</Document></kml>")
        archive.write(scratch / "parks.kml", "layers/parks.kml")


if __name__ == "__main__":
    projections()
    workbook()
    as_xlsx("sheets.xlsx", SHEETS)
    as_xlsx("hidden.xlsx", {"About": ([["Masts"]], []), "Hidden": SHEETS["Hidden"]})
    as_xls()
    as_ods()
    with tempfile.TemporaryDirectory() as folder:
        layers(Path(folder))
        edited(Path(folder))
        linked(Path(folder))
