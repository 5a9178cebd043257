"""The commands. Each releases the GIL while it works, and stops on Ctrl-C."""

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from covercert import _core
from covercert._cover import Cover, TableOptions, load
from covercert._errors import CovercertError
from covercert._numbers import Number, expression
from covercert._results import (
    Bound,
    Check,
    FamilyProof,
    FuzzReport,
    Optimum,
    Picture,
    SearchResult,
    Verification,
)
from covercert._sources import region_source, rows_source, table_source


def _table(options: dict[str, Any]) -> TableOptions:
    known = [field.name for field in fields(TableOptions)]
    for name in options.keys() - known:
        raise CovercertError(f"there is no option `{name}`", f"a table takes {', '.join(known)}")
    return TableOptions(**options)


def verify(
    shapes: Any,
    region: Any = None,
    *,
    k: int = 1,
    set: Mapping[str, Number] | None = None,
    digits: int | None = None,
    certificate: bool = False,
    removable: bool = False,
    cross_check: bool = False,
    tolerance_digits: int | None = None,
    timeout: float | None = None,
    **table: Any,
) -> Verification:
    """Proves or refutes that every point of the region lies in `k` shapes, and measures the share.

    `shapes`, `region` and `set` are as for `load`, and further keywords are the fields of
    `TableOptions`, such as `radius="2 km"` or `by="name"`. A cover file's own `k` holds unless one
    above 1 is given. `digits` are the decimals of each figure. Past `timeout` seconds the verdict
    is `UNDECIDED`. `TIGHT` means a covering scale within 10 to minus `tolerance_digits` of 1.
    """
    options = {"k": k, "digits": digits, "timeout": timeout, "tolerance_digits": tolerance_digits}
    wanted = {"certificate": certificate, "removable": removable, "cross_check": cross_check}
    return Verification(load(shapes, region, set=set, table=_table(table)), options | wanted)


def bound(
    shapes: Any,
    region: Any = None,
    *,
    k: int = 1,
    set: Mapping[str, Number] | None = None,
    digits: int | None = None,
    certificate: bool = False,
    timeout: float | None = None,
    **table: Any,
) -> Bound:
    """Encloses the growth that would just cover, and bounds the density of that cover.

    The arguments are those of `verify`. Raises `UndecidedError` if a budget runs out.
    """
    options = {"k": k, "digits": digits, "certificate": certificate, "timeout": timeout}
    return Bound(load(shapes, region, set=set, table=_table(table)), options)


def check(certificate: str | bytes | os.PathLike[str]) -> Check:
    """Re-proves a certificate, given as its text or as a path."""
    if isinstance(certificate, str) and certificate.lstrip("\ufeff \t\r\n").startswith("{"):
        return Check(certificate.encode())
    if not isinstance(certificate, str | bytes | os.PathLike):
        raise CovercertError(f"{certificate!r} is no certificate", "ask for one with certificate=True")
    try:
        return Check(certificate if isinstance(certificate, bytes) else Path(certificate).read_bytes())
    except OSError as cause:
        raise CovercertError(f"cannot read {cause.filename}: {cause.strerror}", kind="Io") from None


def prove(
    family: Cover | str | os.PathLike[str],
    *,
    k: int = 1,
    set: Mapping[str, Number] | None = None,
    ranges: Mapping[str, tuple[Number, Number]] | None = None,
    timeout: float | None = None,
) -> FamilyProof:
    """Proves that every member of a family covers, and judges its claims for all of them.

    Each parameter with a range is free, unless `set` holds it. `ranges` gives other ranges.
    """
    narrowed = [[name, *map(expression, ends)] for name, ends in (ranges or {}).items()]
    return FamilyProof(load(family, set=set), {"k": k, "ranges": narrowed, "timeout": timeout})


def fuzz(
    family: Cover | str | os.PathLike[str],
    *,
    k: int = 1,
    set: Mapping[str, Number] | None = None,
    cases: int | None = None,
    seed: int = 0,
    timeout: float | None = None,
) -> FuzzReport:
    """Hunts, among `cases` members, for one at which the cover or a claim fails. Clean is no proof."""
    return FuzzReport(load(family, set=set), {"k": k, "cases": cases, "seed": seed, "timeout": timeout})


def optimize(
    shapes: Any,
    region: Any = None,
    *,
    k: int = 1,
    set: Mapping[str, Number] | None = None,
    fix: Sequence[str] = (),
    free: bool = False,
    exact: bool = False,
    by_cost: bool = False,
    restarts: int = 0,
    seed: int = 0,
    timeout: float | None = None,
    **table: Any,
) -> Optimum:
    """Finds and certifies the least dense member of a family, with the parameters in `fix` held.

    `free` moves the shapes themselves, as is always done for shapes over a `region`. `exact` asks
    for a member that is proved with nothing to spare; `by_cost`, for the fewest shapes per length
    of a strip. After `timeout` seconds the best so far is returned.
    """
    cover = load(shapes, region, set=set, table=_table(table))
    method = {"free": free or region is not None or cover._is_table, "exact": exact, "by_cost": by_cost}
    effort = {"k": k, "restarts": restarts, "seed": seed, "timeout": timeout}
    return Optimum(cover, method | effort | {"fixed": [fix] if isinstance(fix, str) else list(fix)})


def search(
    region: Any = None,
    *,
    discs: int | None = None,
    radius: Number | None = None,
    keep: Any = None,
    cover_class: str | None = None,
    discs_only: bool = False,
    k: int = 1,
    starts: int | None = None,
    seed: int = 0,
    timeout: float | None = None,
    **table: Any,
) -> SearchResult:
    """Finds a cover from nothing, and certifies it. Give one of three goals.

    `discs` asks for the least radius at which so many equal discs cover the region, which may also
    be "square", "triangle" or "disc". `radius` asks for the fewest discs of that radius, beside any
    sites in `keep`. `cover_class`, such as "COV3(6,2)", asks for the least density in that class.
    A seed and a number of `starts` always give the same result.
    """
    goals = [goal for goal in (discs, radius, cover_class) if goal is not None]
    if len(goals) != 1 or (region is None) == (cover_class is None) or (keep is not None and radius is None):
        hint = "give a region with `discs`, a region with `radius` and perhaps `keep`, or `cover_class` alone"
        raise CovercertError("the goal is unclear", hint)
    reading = _table(table | {"radius": radius})
    kept = None if keep is None else table_source(keep) or rows_source(list(keep), reading.lonlat)
    goal = {
        "discs": discs,
        "radius": None if radius is None else expression(radius),
        "class": cover_class or "",
    }
    effort = {"discs_only": discs_only, "k": k, "starts": starts, "seed": seed, "timeout": timeout}
    source = None if region is None else region_source(region)
    if reading._walls():
        raise CovercertError("this command cannot honour walls", "`verify` can")
    answer, found = _core.search(source, kept, json.dumps(goal | effort), reading._json())
    return SearchResult(answer, Cover(found, region is not None))


def draw(
    shapes: Any,
    region: Any = None,
    *,
    path: str | os.PathLike[str] | None = None,
    k: int = 1,
    set: Mapping[str, Number] | None = None,
    title: str | None = None,
    labels: bool = False,
    cells: bool = False,
    **table: Any,
) -> Picture:
    """Decides a cover and draws it, and with a `path` writes SVG, PNG, PDF or TikZ there.

    `labels` names the centres and a file's points, and `cells` draws those of the proof.
    """
    found = Verification(load(shapes, region, set=set, table=_table(table)), {"k": k, "gaps": True})
    picture = found.picture(title=title, labels=labels, cells=cells)
    if path is not None:
        picture.save(path)
    return picture
