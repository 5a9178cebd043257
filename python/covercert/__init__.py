"""Proves or refutes that discs, ellipses and sectors cover a plane, a strip or a region.

>>> import covercert
>>> covercert.verify([(0.5, 0.5, "sqrt(2)/2")], "POLYGON((0 0, 1 0, 1 1, 0 1, 0 0))").verdict
<Verdict.COVERED: 'covered'>

Numbers stay exact. Give an `int`, a `Fraction`, a `Decimal` or an expression in a string. A `float`
means its shortest decimal, as `repr` prints it: 0.1 is exactly 1/10, and `math.sqrt(2)` is not √2.
"""

from covercert._commands import bound, check, draw, fuzz, optimize, prove, search, verify
from covercert._core import VERSION as _VERSION
from covercert._cover import Cover, TableOptions, load, model, models
from covercert._errors import CovercertError, UndecidedError
from covercert._geometry import Disc, Ellipse, Plane, Polygon, Sector, Strip
from covercert._numbers import Enclosure, Number
from covercert._results import (
    Assumption,
    Bound,
    Check,
    Claim,
    ClaimStatus,
    District,
    FamilyProof,
    FamilyVerdict,
    FuzzReport,
    FuzzStatus,
    Gap,
    Gaps,
    Optimum,
    Picture,
    SearchResult,
    Verdict,
    Verification,
)

__version__ = _VERSION

__all__ = [
    "Assumption",
    "Bound",
    "Check",
    "Claim",
    "ClaimStatus",
    "Cover",
    "CovercertError",
    "Disc",
    "District",
    "Ellipse",
    "Enclosure",
    "FamilyProof",
    "FamilyVerdict",
    "FuzzReport",
    "FuzzStatus",
    "Gap",
    "Gaps",
    "Number",
    "Optimum",
    "Picture",
    "Plane",
    "Polygon",
    "SearchResult",
    "Sector",
    "Strip",
    "TableOptions",
    "UndecidedError",
    "Verdict",
    "Verification",
    "bound",
    "check",
    "draw",
    "fuzz",
    "load",
    "model",
    "models",
    "optimize",
    "prove",
    "search",
    "verify",
]
