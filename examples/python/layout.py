"""Checking a sensor layout: how much is covered, where the gaps are, and what would close them.

Usage: python layout.py [FOLDER]. It writes a page and a map there.
"""

import sys
from pathlib import Path

import covercert

data = Path(__file__).parent.parent / "layouts"
folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")

# A DataFrame, a GeoDataFrame or a Shapely polygon would do as well as these files.
found = covercert.verify(data / "masts.csv", data / "districts.geojson", by="name")
print(found)
assert found.verdict == "gap" and found.on_ground

for district in found.districts:
    print(f"{district.name}: {district.verdict}, share in {district.covered_share}")
largest = found.gaps[0]
print(f"the largest gap is at {largest.witness}, beside {', '.join(largest.sites)}")
(folder / "masts.html").write_text(found.page(), encoding="utf-8")
found.picture(labels=True).save(folder / "masts.png")

# Either raise every range to the least that covers...
assert found.radius_needed is not None
metres = found.radius_needed.upper + 1
longer = covercert.verify(
    data / "masts.csv", data / "districts.geojson", columns={"radius": ""}, radius=metres
)
assert longer.covered

# ...or add masts.
added = covercert.search(data / "districts.geojson", radius="1.6 km", keep=data / "masts.csv", starts=2)
print(f"a range of {metres:.0f} m covers, and so do {len(added.sites)} more masts")
assert covercert.verify(added.cover).covered
