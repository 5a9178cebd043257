"""What the commands return."""

import base64
import html
import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum
from typing import Any, NoReturn, overload

from covercert import _core
from covercert._cover import Cover
from covercert._errors import UndecidedError
from covercert._numbers import Enclosure, enclosure, optional_enclosure


def _no_truth(what: object, instead: str) -> NoReturn:
    raise TypeError(f"a {type(what).__name__} is neither true nor false; {instead}")


class _Status(str, Enum):
    """It equals its own word, and has no truth value that could pass `undecided` as a yes."""

    def __bool__(self) -> bool:
        _no_truth(self, "compare it with the outcome that you need")

    def __str__(self) -> str:
        return str(self.value)


class Verdict(_Status):
    """What is proved of a cover."""

    COVERED = "covered"
    """Every point of the region lies in a shape, as written."""
    TIGHT = "tight"
    """The covering scale is within the tolerance of 1, on an unknown side."""
    GAP = "gap"
    """The witness lies in the region and in no shape."""
    UNDECIDED = "undecided"
    """Nothing."""


class ClaimStatus(_Status):
    """What is proved of a claim."""

    HOLDS = "holds"
    REFUTED = "refuted"
    UNDECIDED = "undecided"


class FamilyVerdict(_Status):
    """What is proved of all members of a family."""

    PROVED = "proved"
    REFUTED = "refuted"
    PARTIAL = "partial"


class FuzzStatus(_Status):
    """What fuzzing found. `CLEAN` is no proof."""

    CLEAN = "clean"
    FINDING = "finding"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Claim:
    """One of a file's claims, judged."""

    name: str
    status: ClaimStatus
    basis: str | None
    """`proof`, `agreement` or `formula`."""
    value: Enclosure | None
    detail: str
    given: tuple[str, ...] = ()
    """The claim is only about members that meet these."""

    def __bool__(self) -> bool:
        _no_truth(self, "test its .status")


def _claims(found: dict[str, Any]) -> list[Claim]:
    return [
        Claim(
            c["name"],
            ClaimStatus(c["status"]),
            c.get("basis"),
            optional_enclosure(c.get("value")),
            c["detail"],
            tuple(c.get("given", ())),
        )
        for c in found["claims"]
    ]


@dataclass(frozen=True)
class Assumption:
    """A column of a table that may mean more than it was taken to. `ignore=` confirms it."""

    column: str
    text: str


def _assumptions(found: dict[str, Any]) -> list[Assumption]:
    return [Assumption(own["column"], own["text"]) for own in found["assumptions"]]


@dataclass(frozen=True)
class District:
    """The features of a region that share one value of the property given as `by`."""

    name: str
    verdict: Verdict
    covered_share: Enclosure | None
    region_area: Enclosure | None
    uncovered_area: Enclosure | None

    def __bool__(self) -> bool:
        _no_truth(self, "test its .verdict")


@dataclass(frozen=True)
class Gap:
    """One connected part of what the shapes leave, in the input's coordinates."""

    area: Enclosure | None
    witness: tuple[float, float]
    sites: list[str]
    """The names of the shapes that border it."""
    geometry: dict[str, Any]
    """As GeoJSON: a polygon with its corners on the true arcs, or a point if it is too thin."""

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return self.geometry


class Gaps(Sequence[Gap]):
    """The gaps, largest first. An empty list does not mean `covered`, so it has no truth value."""

    complete: bool
    """Whether these are proved to be all."""

    def __init__(self, geojson: str, in_degrees: bool) -> None:
        self.__geo_interface__: dict[str, Any] = json.loads(geojson)
        self.complete = self.__geo_interface__["complete"]
        self._in_degrees = in_degrees
        self._gaps = [
            Gap(
                optional_enclosure(own["area_range"]),
                tuple(own["witness"]),
                own["sites"],
                feature["geometry"],
            )
            for feature in self.__geo_interface__["features"]
            for own in [feature["properties"]]
        ]

    @overload
    def __getitem__(self, at: int) -> Gap: ...
    @overload
    def __getitem__(self, at: slice) -> Sequence[Gap]: ...
    def __getitem__(self, at: int | slice) -> Gap | Sequence[Gap]:
        return self._gaps[at]

    def __iter__(self) -> Iterator[Gap]:
        return iter(self._gaps)

    def __len__(self) -> int:
        return len(self._gaps)

    def __bool__(self) -> bool:
        _no_truth(self, "test the verdict, or len(gaps)")

    def __repr__(self) -> str:
        return f"<{len(self)} gaps{'' if self.complete else ', and there may be more'}>"

    def to_geodataframe(self) -> Any:
        """One row a gap, in the input's reference system. It needs GeoPandas."""
        import geopandas
        import shapely.geometry

        named = self.__geo_interface__.get("crs", {}).get("properties", {}).get("name")
        columns = {
            "area": [float(gap.area) if gap.area else 0.0 for gap in self],
            "witness": [gap.witness for gap in self],
            "sites": [gap.sites for gap in self],
        }
        outlines = [shapely.geometry.shape(gap.geometry) for gap in self]
        return geopandas.GeoDataFrame(
            columns, geometry=outlines, crs=named or (4326 if self._in_degrees else None)
        )


@dataclass(frozen=True, repr=False)
class Picture:
    """A figure. A notebook shows it."""

    svg: str

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes SVG, PNG, PDF or TikZ (`.tex`), as the name's ending says."""
        _core.write_picture(path, self.svg)

    def _repr_html_(self) -> str:
        # As an image, so that its ids and styles stay apart from those of other pictures.
        return f'<img alt="" src="data:image/svg+xml;base64,{base64.b64encode(self.svg.encode()).decode()}">'


class _Result:
    json: dict[str, Any]
    """What the command line prints with `--json`."""
    text: str
    """What it prints without."""

    def __init__(self, answer: tuple[str, str, str | None]) -> None:
        self.json, self.text = json.loads(answer[0]), answer[1].rstrip("\n")

    def __bool__(self) -> bool:
        _no_truth(self, "test its verdict or its status")

    def __repr__(self) -> str:
        return self.text

    def _picture(self) -> Picture | None:
        return None

    def _repr_html_(self) -> str:
        picture = self._picture()
        return f"<pre>{html.escape(self.text)}</pre>{picture._repr_html_() if picture else ''}"


def picture_of(cover: Cover, k: int) -> Picture:
    return Picture(_core.verify(cover._native, json.dumps({"k": k, "gaps": True})).svg("{}"))


class Verification(_Result):
    """What `verify` found. Lengths are in the cover's unit, or metres on the ground."""

    verdict: Verdict
    assumptions: list[Assumption]
    """What the verdict takes on trust about a table."""
    on_ground: bool | None
    """For longitude and latitude, whether the verdict is proved on the ground, or `undecided`."""
    plane_layout_verdict: Verdict | None
    """For longitude and latitude, that of the plane layout if it was sought. It is not the ground's."""
    witness: tuple[Decimal, Decimal] | None
    """For a gap, a point that is proved to lie in it; on the ground, in metres on the plane layout."""
    witness_lon_lat: tuple[float, float] | None
    """On the ground, the same point in degrees."""
    covered_share: Enclosure | None
    region_area: Enclosure | None
    uncovered_area: Enclosure | None
    """For a gap."""
    radius_needed: Enclosure | None
    """For equal discs, the least radius that covers; among walls, for sectors too."""
    no_range_covers: bool
    """Whether it is proved that no range would cover, since some point is out of view."""
    inside_walls: list[str]
    """The names of the sites that stand inside a wall, and see nothing."""
    repair_factor: Decimal | None
    """For a gap: the shapes grown by this are proved to cover."""
    density: Enclosure
    claims: list[Claim]
    districts: list[District]
    removable: list[str] | None
    """If asked for, the names of the shapes that can each be taken away."""
    certificate: str | None
    """If asked for, and something is proved."""
    cover: Cover

    def __init__(self, cover: Cover, options: dict[str, Any]) -> None:
        self._found, self._options, self.cover = (
            _core.verify(cover._native, json.dumps(options)),
            options,
            cover,
        )
        answer = self._found.answer()
        super().__init__(answer)
        found, self.certificate = self.json, answer[2]
        self.verdict, self.on_ground = Verdict(found["verdict"]), found.get("on_ground")
        self.assumptions = _assumptions(found)
        self.witness = found["witness"] and (Decimal(found["witness"][0]), Decimal(found["witness"][1]))
        plane, degrees = found.get("plane_layout"), found.get("witness_lon_lat")
        self.plane_layout_verdict = Verdict(plane["verdict"]) if plane else None
        self.witness_lon_lat = (degrees[0], degrees[1]) if degrees else None
        areas = ["covered_share", "region_area", "uncovered_area"]
        self.covered_share, self.region_area, self.uncovered_area = (
            optional_enclosure(found[key]) for key in areas
        )
        self.radius_needed, self.density = (
            optional_enclosure(found["radius_needed"]),
            enclosure(found["density"]),
        )
        self.repair_factor = found["repair_factor"] and Decimal(found["repair_factor"])
        self.no_range_covers = found.get("no_range_covers", False)
        self.inside_walls = found.get("inside_walls_names", [])
        self.claims, self.removable = _claims(found), found.get("removable_names")
        self.districts = [
            District(
                own["name"], Verdict(own["verdict"]), *(optional_enclosure(own.get(key)) for key in areas)
            )
            for own in found.get("features", [])
        ]
        self.text += "".join(f"\n{what} was not made: {cause}" for what, cause in self._found.unfinished())

    @property
    def covered(self) -> bool:
        """True only if the cover is proved; on the ground, if that is where it lies."""
        return self.verdict == Verdict.COVERED

    def _with_gaps(self) -> _core.Findings:
        """Gaps are traced only once they are wanted."""
        if not self._options.get("gaps"):
            options = {key: self._options[key] for key in ["k", "timeout", "tolerance_digits"]} | {
                "gaps": True
            }
            self._found, self._options = _core.verify(self.cover._native, json.dumps(options)), options
        return self._found

    @property
    def gaps(self) -> Gaps:
        """The gaps, with their outlines. Raises `UndecidedError` if the time runs out."""
        for what, cause in self._with_gaps().unfinished():
            raise UndecidedError(f"{what} was not made: {cause}")
        return Gaps(self._found.geojson(), self.on_ground is not None)

    def picture(self, *, title: str | None = None, labels: bool = False, cells: bool = False) -> Picture:
        """The map. `labels` names the centres and a file's points; `cells` draws those of the proof."""
        style = {"title": title, "centers": labels, "points": labels, "cells": cells}
        return Picture(self._with_gaps().svg(json.dumps(style)))

    def page(self) -> str:
        """One offline HTML page with the answer, a map that pans and zooms, and the gaps."""
        return self._with_gaps().page()

    def _picture(self) -> Picture:
        return self.picture()


class Bound(_Result):
    """What `bound` proved."""

    scale: Enclosure
    """The shapes grown by its upper end cover; grown by its lower end, they do not."""
    density_bound: Decimal
    """At least the density of the shapes grown to a true cover."""
    radius_needed: Enclosure | None
    on_ground: bool | None
    """False for longitude and latitude, where every figure is about the plane layout."""
    assumptions: list[Assumption]
    """What the figures take on trust about a table."""
    certificate: str | None
    """If asked for."""

    def __init__(self, cover: Cover, options: dict[str, Any]) -> None:
        answer, self._repaired = _core.bound(cover._native, json.dumps(options))
        super().__init__(answer)
        self.scale, self.density_bound = enclosure(self.json["scale"]), Decimal(self.json["density_bound"])
        self.radius_needed, self.certificate = optional_enclosure(self.json["radius_needed"]), answer[2]
        self.on_ground, self.assumptions = self.json.get("on_ground"), _assumptions(self.json)

    @property
    def repaired(self) -> Cover | None:
        """The cover with every shape grown to the scale, unless it is too large for a cover file."""
        return Cover(_core.Input.parse("the grown cover", self._repaired, [])) if self._repaired else None

    def _picture(self) -> Picture | None:
        repaired = self.repaired
        return picture_of(repaired, self.json["k"]) if repaired else None


class Check(_Result):
    """What `check` says of a certificate. Read the statement: a valid one may prove a gap."""

    valid: bool
    statement: dict[str, Any] | None
    """What a valid certificate proves."""
    reason: str | None
    """Why another was rejected."""

    def __init__(self, certificate: bytes) -> None:
        super().__init__(_core.check(certificate))
        self.valid, self.statement = self.json["valid"], self.json.get("statement")
        self.reason = self.json.get("reason")


class FamilyProof(_Result):
    """What `prove` found of all members of a family."""

    verdict: FamilyVerdict
    share: float
    """About how much of the parameters' domain is proved."""
    left_aside: str | None
    """The members, if any, that the proof does not speak of."""
    counterexample: dict[str, str] | None
    """Values at which there is a gap, to give `verify` as `set`."""
    claims: list[Claim]
    certificate: str | None
    picture: Picture | None
    """A domain of one or two parameters, as proved, refuted and open."""

    def __init__(self, cover: Cover, options: dict[str, Any]) -> None:
        answer, svg = _core.prove(cover._native, json.dumps(options))
        super().__init__(answer)
        self.verdict, self.share = FamilyVerdict(self.json["verdict"]), self.json["share"]
        self.left_aside = self.json.get("except")
        self.counterexample = (self.json["counterexample"] or {}).get("parameters")
        self.claims, self.certificate, self.picture = (
            _claims(self.json),
            answer[2],
            Picture(svg) if svg else None,
        )

    def _picture(self) -> Picture | None:
        return self.picture


class FuzzReport(_Result):
    """What `fuzz` found among the members that it drew."""

    status: FuzzStatus
    draws: int
    findings: list[dict[str, Any]]

    def __init__(self, cover: Cover, options: dict[str, Any]) -> None:
        super().__init__(_core.fuzz(cover._native, json.dumps(options)))
        self.status, self.draws = FuzzStatus(self.json["status"]), self.json["draws"]
        self.findings = self.json["findings"]


class Optimum(_Result):
    """The best cover that `optimize` found, proved."""

    density_bound: Decimal
    cover: Cover

    def __init__(self, cover: Cover, options: dict[str, Any]) -> None:
        answer = _core.optimize(cover._native, json.dumps(options))
        super().__init__(answer)
        self.density_bound, self._k = Decimal(self.json["density_bound"]), options["k"]
        self.cover = Cover(_core.Input.parse(cover.name, answer[2] or "", []))

    def _picture(self) -> Picture:
        return picture_of(self.cover, self._k)


class SearchResult(_Result):
    """The best cover that `search` found, proved."""

    shapes: int
    radius: Decimal | None
    density_bound: Decimal
    sites: list[dict[str, str]]
    """The new discs in the input's coordinates, each with `name`, `x`, `y` and `radius`."""
    cover: Cover

    def __init__(self, answer: tuple[str, str, str | None], cover: Cover) -> None:
        super().__init__(answer)
        self.shapes, self.density_bound = self.json["shapes"], Decimal(self.json["density_bound"])
        self.radius = self.json["radius"] and Decimal(self.json["radius"])
        sites = self.json.get("sites", [])
        # Kept sites come first.
        kept = 0 if self.json.get("added") is None else len(sites) - self.json["added"]
        self.sites, self.cover = sites[kept:], cover

    def _picture(self) -> Picture:
        return picture_of(self.cover, self.json["k"])
