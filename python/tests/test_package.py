"""The installed package, against the command line and against known answers."""

import importlib.metadata
import json
import os
import signal
import subprocess
import sys
import threading
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import geopandas
import numpy
import pandas
import pytest
import shapely

import covercert
from covercert import Disc, Plane, Sector, Verdict

ROOT = Path(__file__).parents[2]
MASTS, DISTRICTS = (ROOT / "examples/layouts" / name for name in ["masts.csv", "districts.geojson"])
SQUARE = "POLYGON((0 0, 1 0, 1 1, 0 1, 0 0))"


def command(*arguments):
    run = [sys.executable, "-m", "covercert", *map(str, arguments), "--json"]
    return json.loads(subprocess.run(run, capture_output=True, check=False).stdout)


@pytest.mark.parametrize(
    "case", sorted((ROOT / "tests/data/cases").glob("*.toml")), ids=lambda path: path.stem
)
def test_python_and_the_command_line_agree(case):
    assert covercert.verify(case).json == command("verify", case)
    assert covercert.bound(case, digits=12).json == command("bound", case, "--digits", 12)


def test_every_form_of_a_layout_gives_the_same_answer():
    expected = command("verify", MASTS, "--region", DISTRICTS, "--by", "name")
    frame, region = pandas.read_csv(MASTS), geopandas.read_file(DISTRICTS)
    points = geopandas.GeoDataFrame(
        frame.drop(columns=["lon", "lat"]), geometry=geopandas.points_from_xy(frame.lon, frame.lat), crs=4326
    )
    for sites in [MASTS, frame, frame.to_dict("list"), frame.to_dict("records"), points]:
        found = covercert.verify(sites, region, by="name").json
        assert all(found[key] == expected[key] for key in ["covered_share", "features", "largest_gaps"])
    mercator = covercert.verify(points.to_crs(3857), region.to_crs(32632))
    assert float(mercator.covered_share) == pytest.approx(float(expected["covered_share"]["lower"]), abs=1e-4)
    gaps = mercator.gaps.to_geodataframe()
    assert gaps.crs.to_epsg() == 3857 and gaps.is_valid.all()
    assert gaps.to_crs(32632).area.sum() == pytest.approx(float(mercator.uncovered_area), rel=2e-3)


def test_the_ground_and_the_plane_layout_are_kept_apart() -> None:
    found = covercert.verify(MASTS, DISTRICTS)
    assert found.gaps.complete and found.witness_lon_lat == found.gaps[0].witness
    assert found.plane_layout_verdict is None
    assert covercert.bound(MASTS, DISTRICTS, digits=6).on_ground is False
    # The camera's edge runs along the region's, so on the ground there is no margin at all.
    camera = {"lon": [10], "lat": [50], "range": [5000], "azimuth": [90], "fov": [180]}
    found = covercert.verify(camera, "POLYGON((10 50, 10.01 50, 10.01 50.01, 10 50.01, 10 50))")
    assert found.verdict == "undecided" and not found.covered
    assert found.plane_layout_verdict in (Verdict.COVERED, Verdict.GAP)


def test_arrays_lists_and_shapely_regions_agree():
    discs = numpy.random.default_rng(1).random((200, 3)) * [1, 1, 0.1]
    shares = [
        covercert.verify(sites, region).covered_share
        for sites in [discs, discs.tolist(), pandas.DataFrame(discs, columns=["x", "y", "r"])]
        for region in [SQUARE, shapely.box(0, 0, 1, 1)]
    ]
    union = shapely.union_all(shapely.buffer(shapely.points(discs[:, :2]), discs[:, 2], quad_segs=256))
    assert len(set(shares)) == 1
    assert float(shares[0]) == pytest.approx(union.intersection(shapely.box(0, 0, 1, 1)).area, abs=1e-5)


def test_numbers_stay_exact():
    box = shapely.box(0, 0, 0.3, 0.4)
    for radius in [0.5, Fraction(1, 2), Decimal("0.5"), "sqrt(1/4)", numpy.float32(0.5)]:
        assert covercert.verify([(0, 0, radius)], box).covered
    for radius in [0.49999999999999994, Fraction(1, 2) - Fraction(1, 10**40), Decimal("0.4" + "9" * 40)]:
        assert covercert.verify([(0, 0, radius)], box).verdict == Verdict.GAP
    # As doubles, 0.1 + 0.2 is more than 0.3.
    assert covercert.verify(numpy.array([[0.1, 0, 0.2]]), Disc((0.2, 0), 0.1)).covered
    assert covercert.verify([Sector((0, 0), 2, 0, "90 deg")], SQUARE).covered
    found = covercert.verify([Disc((0, 0), Fraction(1, 2))], Plane([(1, 0), (0, 1)]), digits=30)
    assert str(found.covered_share.lower).startswith("0.785398163397448309615660845")


def test_nothing_undecided_passes_as_true():
    found = covercert.verify("m1", timeout=0)
    assert found.verdict == "undecided" and not found.covered
    for value in [found, found.verdict, found.claims[0], found.claims[0].status, covercert.check(b"{}")]:
        with pytest.raises(TypeError):
            bool(value)
    with pytest.raises(covercert.UndecidedError):
        covercert.bound("m1", timeout=0)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: covercert.model("m1", alpah=1), "did you mean `alpha`"),
        (lambda: covercert.verify([(0, 0, float("nan"))], SQUARE), "radius"),
        (lambda: covercert.verify(numpy.array([[0, 0, -1.0]]), SQUARE), "disc 0"),
        (lambda: covercert.verify([(0, 0, 1, 90)], SQUARE), "named columns"),
        (lambda: covercert.verify([(0, 0, 1)]), "need a region"),
        (lambda: covercert.verify([(0, 0, 1)], 5), "no region"),
        (lambda: covercert.verify([(0, 0, 1)], SQUARE, raduis=1), "no option"),
        (lambda: covercert.verify("m1", k=-1), "bad option"),
        (lambda: covercert.search("square"), "goal"),
        (lambda: covercert.check("no-such-file.json"), "cannot read"),
    ],
)
def test_bad_input_raises_our_own_exception(call, words):
    with pytest.raises(covercert.CovercertError, match=words):
        call()


def test_the_other_commands_run():
    assert len(covercert.models()) == 41
    assert (
        covercert.check(covercert.verify("m1", certificate=True).certificate).statement["covered_at"] == "1"
    )
    assert covercert.fuzz("m1", cases=5).status == "clean"
    assert covercert.verify(covercert.optimize("c3-4-2").cover).verdict in ("covered", "tight")
    found = covercert.search("square", discs=2, starts=4)
    assert float(found.radius) == pytest.approx(5**0.5 / 4, abs=1e-9)
    assert (
        "<img" in found._repr_html_()
        and "&lt;b&gt;"
        in covercert.verify({"id": ["<b>"], "x": [0], "y": [0], "r": [1]}, SQUARE)._repr_html_()
    )


def test_a_long_call_frees_the_interpreter_and_stops_on_ctrl_c():
    # The signal comes from another thread, which can run only if the GIL is released.
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        covercert.search("square", discs=40, timeout=600)


def test_a_search_lists_only_the_new_sites(tmp_path):
    kept = tmp_path / "kept.csv"
    kept.write_text("name,x,y,r\nold,0.5,0.5,0.8\n")
    found = covercert.search("POLYGON((0 0, 2 0, 2 1, 0 1, 0 0))", radius=0.8, keep=kept, starts=2)
    assert (found.shapes, [site["name"] for site in found.sites]) == (2, ["new 1"])


@pytest.mark.parametrize("example", ["referee", "layout"])
def test_the_examples_run(example, tmp_path):
    subprocess.run([sys.executable, ROOT / f"examples/python/{example}.py", tmp_path], check=True)
    assert len(list(tmp_path.iterdir())) == 2


def test_tex_compiles_each_figure_alone_and_within_a_paper(tmp_path):
    title = r"\input{x} 50% & #1_{} ~^ <é>"
    covercert.draw(
        ROOT / "examples/hexagonal.toml", set={"r": 1.154}, path=tmp_path / "a.tex", title=title[:-4]
    )
    covercert.draw("e3-6-2", path=tmp_path / "b.tex", labels=True, title=title)
    covercert.draw(MASTS, DISTRICTS, path=tmp_path / "c.pdf", labels=True)
    command("compare", "--sweep", "alpha=30 deg..90 deg:30 deg", "--plot", tmp_path / "d.tikz")
    body = r"\input{a}\par\input{b}\par\includegraphics{c}\par\input{d.tikz}"
    (tmp_path / "paper.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{body}\end{{document}}"
    )
    for name in ["a", "paper"]:
        latex = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", name]
        run = subprocess.run(latex, cwd=tmp_path, capture_output=True, check=False)
        assert run.returncode == 0, run.stdout[-2000:]


def test_a_proof_says_which_members_it_speaks_of(tmp_path):
    rows = tmp_path / "rows.toml"
    rows.write_text(
        "parameters = { a = { value = 1.5, min = 1, max = 2 } }\n"
        "region = { kind = 'plane', periods = [['a', 0], [0, 1]] }\n"
        "disc = [{ center = [0, 0], radius = 'sqrt(a^2 + 1)/2' }]\n"
        "claim = [{ quantity = 'density', at_most = 1.8, given = 'a <= 1.5' }]\n"
    )
    proof = covercert.prove(rows)
    assert (proof.claims[0].status, proof.claims[0].given, proof.left_aside) == ("holds", ("a <= 1.5",), None)
    assert "1e-100" in covercert.prove(covercert.model("a-3")).left_aside


def test_a_verdict_lists_its_assumptions_and_sites_can_be_picked():
    hall = "POLYGON((0 0, 6 0, 6 2, 0 2, 0 0))"
    sites = {"x": [3, 0], "y": [1, 0], "r": [9, 1], "c7": [120, 135], "status": ["retired", "active"]}
    found = covercert.verify(sites, hall)
    assert found.covered and [own.column for own in found.assumptions] == ["c7", "status"]
    assert "assuming that `c7`" in found.text
    assert len(covercert.bound(sites, hall).assumptions) == 2
    for picked in [{"status": ["active"]}, {"status!": "retired"}]:
        found = covercert.verify(sites, hall, sites_where=picked, ignore="c7")
        assert (found.verdict, found.assumptions) == ("gap", [])


def test_the_version_is_that_of_the_wheel():
    assert covercert.__version__ == importlib.metadata.version("covercert")
