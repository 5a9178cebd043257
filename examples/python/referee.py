"""Refereeing a published cover: test its construction, its formula and its printed bound.

Usage: python referee.py [FOLDER]. It writes a certificate and a figure there.
"""

import sys
from decimal import Decimal
from pathlib import Path

import covercert

# The hexagonal cover (Kershner, The number of circles covering a set, 1939), with the rows of
# discs a height h apart, as a paper might state it.
FAMILY = Path(__file__).parent.parent / "rows.toml"

folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")

# One member. It has nothing to spare, and is proved exactly.
member = covercert.verify(FAMILY)
print(member)
assert member.covered and member.claims[0].status == "holds"

# A radius copied from a table, to four places, leaves a gap.
rounded = covercert.verify([covercert.Disc((0, 0), 1.1547)], covercert.Plane([(2, 0), (1, "sqrt(3)")]))
print(f"\nwith r = 1.1547: {rounded.verdict} at {rounded.witness}")
assert rounded.verdict == "gap"

# Every member at once, and the formula for all of them.
family = covercert.prove(FAMILY)
print(f"\n{family}")
assert family.verdict == "proved" and family.claims[0].status == "holds"

# A bound that anyone can re-check, and a figure for the report.
bound = covercert.bound(FAMILY, digits=12, certificate=True)
assert bound.certificate is not None and bound.density_bound < Decimal("1.2092")
(folder / "rows.json").write_text(bound.certificate)
print(f"\n{covercert.check(folder / 'rows.json')}")
covercert.draw(FAMILY, path=folder / "rows.pdf", labels=True)
