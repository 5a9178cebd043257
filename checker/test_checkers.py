"""Both checkers on true certificates and on near misses. COVERCERT names the program."""

import json
import os
import resource
import subprocess
import sys
from pathlib import Path

import pytest
from check_certificate import check

HERE = Path(__file__).parent
PROGRAM = os.environ.get("COVERCERT", str(HERE.parent / "target/debug/covercert"))
CASES = HERE.parent / "tests/data/cases"
STORED = HERE.parent / "tests/data/certificates"


def covercert(*arguments, text=None):
    return subprocess.run([PROGRAM, *arguments], input=text, capture_output=True, text=True, check=False)


def certificate(tmp_path, *arguments, text=None):
    path = tmp_path / "certificate.json"
    covercert(*arguments, "--certificate", str(path), text=text)
    return path.read_text()


def exit_codes(text):
    return covercert("check", "-", text=text).returncode, check(text.encode())[0]


MODELS = sorted(path.stem for path in (HERE.parent / "papers" / "models").glob("*.toml"))
EXACT_IN_FRACTIONS = ["decimals-are-exact", "reflex-sector-room"]
ROOM = """
[define]
P = { crossing = [{ center = [0, 0], radius = 1.5 }, { center = [2, 0], radius = 1 }], side = "right" }
[region]
kind = "polygon"
vertices = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2], [0, 0]]
holes = [[[0, 0.5], [0.5, 0.5], [0.5, 0.8]]]
more = [{ vertices = [[2, 0], [3, 0], [2, 1]] }]
[[sector]]
apex = [1, 1]
radius = 1.6
start = "80 deg"
angle = "290 deg"
[[ellipse]]
through = ["P", [3, 0.5], [1, 1]]
"""
ROUND = """
grow = "2^(1/3)"
region = { kind = "disc", center = [0, 0], radius = 1 }
disc = [{ center = [0.5, 0.1], radius = 0.6, rotate = { about = [0, 0], copies = 5 } }]
sector = [{ apex = [0, -2], radius = 9, start = "80 deg", angle = "atan2(1, 2)" }]
"""


GRID = """
k = 2
parameters = { n = { value = "floor(3.5)", integer = true }, ceil = "ceil(sqrt(2))" }
region = { kind = "strip", width = 2, period = "n" }
[[sector]]
apex = [0.5, 0.4]
radius = 1
start = "10 deg"
angle = "200 deg"
rotate = { about = [0.5, 0.5], copies = "ceil" }
translate = [{ by = [1, 0], copies = "n + 1" }, { by = [0.1, 1], copies = 2 }]
"""


@pytest.mark.parametrize("model", MODELS)
def test_both_accept_every_model(tmp_path, model):
    text = certificate(tmp_path, "bound", model)
    assert len(text) < 200_000 and exit_codes(text) == (0, 0)


@pytest.mark.parametrize("case", sorted(CASES.glob("*.toml")), ids=lambda path: path.stem)
def test_both_accept_every_case(tmp_path, case):
    assert exit_codes(certificate(tmp_path, "bound", str(case))) == (0, 0)
    text = certificate(tmp_path, "verify", str(case))
    is_exact = json.loads(text).get("covered", {}).get("scale") == "1" and case.stem != "hexagonal-roomy"
    assert exit_codes(text) == (0, 3 if is_exact and case.stem not in EXACT_IN_FRACTIONS else 0)


@pytest.mark.parametrize("cover", [ROOM, ROUND, GRID], ids=["room", "round", "grid"])
@pytest.mark.parametrize("flags", [[], ["--k", "2"], ["--digits", "100"]], ids=" ".join)
def test_both_accept_every_feature(tmp_path, cover, flags):
    assert exit_codes(certificate(tmp_path, "bound", "-", *flags, text=cover)) == (0, 0)


def test_both_accept_a_gap_of_1e_200(tmp_path):
    file = str(HERE.parent / "examples/hexagonal.toml")
    assert exit_codes(certificate(tmp_path, "verify", file, "--set", "r=2/sqrt(3) - 1e-200")) == (0, 0)


def tree(c):
    return c["covered"]["parts"][0]["tree"]


def swap(word, step):
    def change(c):
        at = next(at for at, old in enumerate(tree(c)) if old.startswith(word))
        tree(c)[at] = step(tree(c)[at]) if callable(step) else step

    return change


def rewrite(old, new):
    return lambda c: c.update(cover=c["cover"].replace(old, new))


PLANE, STRIP, SQUARE = "v1-bound-plane", "v1-bound-strip-twice", "v1-gap-square"
NEAR_MISSES = {
    "lowered bound": (PLANE, lambda c: c["covered"].update(density_bound="1.209199576156145233729385505094")),
    "lowered scale": (PLANE, lambda c: c["covered"].update(scale=c["gap"]["scale"])),
    "raised lower scale": (PLANE, lambda c: c["gap"].update(scale=c["covered"]["scale"])),
    "shrunken shape": (PLANE, rewrite('"2/sqrt(3)"', '"2/sqrt(3) - 1e-30"')),
    "moved shape": (PLANE, rewrite("center = [0, 0]", "center = [0, 1e-30]")),
    "changed period": (PLANE, rewrite("[[2, 0]", '[["2 + 1e-30", 0]')),
    "changed region": (STRIP, rewrite("width = 1", "width = 1.000001")),
    "changed setting": (STRIP, lambda c: c["set"].update(beta="10.001 deg")),
    "dropped subtree": (PLANE, lambda c: tree(c).pop()),
    "dropped leaf": (PLANE, lambda c: tree(c).pop(1)),
    "extra leaf": (PLANE, lambda c: tree(c).append("in 0 0 0 0")),
    "wrong copy": (PLANE, swap("in", "in 0 0 2 2")),
    "no such shape": (PLANE, swap("in", "in -1 0 0 0")),
    "leaf called outside": (PLANE, swap("in", "out 1 0 9")),
    "degenerate cut": (PLANE, swap("cut", "cut 0 0 0")),
    "degenerate outside": (PLANE, swap("in", "out 0 0 0")),
    "one copy twice": (STRIP, swap("in", lambda step: " ".join(step.split()[:5] + step.split()[1:5]))),
    "raised k": (STRIP, lambda c: c.update(k=3)),
    "strip repeated upwards": (STRIP, swap("in", lambda step: step[:-1] + "1")),
    "sublattice": (PLANE, lambda c: c.update(basis=[["2", "0"], ["0", "1"]])),
    "small box": (PLANE, lambda c: c["covered"]["parts"][0]["box"].__setitem__(2, "2.9")),
    "half the tile": (PLANE, lambda c: c["covered"]["parts"][0].update(vertices=[0, 1, 2])),
    "part called a seam": (PLANE, lambda c: c["covered"].update(parts=[], seams=[[0, 1, 2], [0, 2, 3]])),
    "witness inside a shape": (SQUARE, lambda c: c["gap"].update(witness=["0.5", "0.4898"])),
    "witness on an outline": (
        SQUARE,
        lambda c: c.update(
            cover=c["cover"].replace("0.7", "0.625"), gap={"scale": "1", "witness": ["0.5", "0.375"]}
        ),
    ),
    "witness outside the region": (SQUARE, lambda c: c["gap"].update(witness=["0.5", "7"])),
    "witness in a far copy": (PLANE, lambda c: c["gap"].update(witness=["1000", "1000"])),
    "no statement": (SQUARE, lambda c: c.pop("gap")),
    "unknown key": (SQUARE, lambda c: c.update(trust="me")),
    "later version": (SQUARE, lambda c: c.update(version=2)),
}


@pytest.mark.parametrize("miss", NEAR_MISSES)
def test_both_reject_a_near_miss(miss):
    name, change = NEAR_MISSES[miss]
    parsed = json.loads((STORED / f"{name}.json").read_text())
    assert exit_codes(json.dumps(parsed)) == (0, 0)
    change(parsed)
    assert exit_codes(json.dumps(parsed)) == (1, 1)


def hostile(kind):
    text = (STORED / f"{PLANE}.json").read_text()
    parsed = json.loads(text)
    match kind:
        case "truncated":
            return text[:-20]
        case "repeated key":
            return text.replace('"k": 1', '"k": 1, "k": 1')
        case "huge":
            return text + " " * (40 << 20)
        case "nested json":
            return "[" * 500_000
        case "nested tree":
            tree(parsed)[:] = [f"cut -1 0 1/{depth}" for depth in range(1, 100_000)]
        case "long tree":
            tree(parsed)[:] = ["in"] * 4_000_000
        case "nested expression":
            rewrite('"2/sqrt(3)"', '"' + "(" * 40_000 + "1" + ")" * 40_000 + '"')(parsed)
        case "exploding values":
            parsed["covered"]["values"] = ["mul 3 3", *(f"mul v{n} v{n}" for n in range(40_000))]
    return json.dumps(parsed)


@pytest.mark.parametrize(
    "kind",
    [
        "truncated",
        "repeated key",
        "huge",
        "nested json",
        "nested tree",
        "long tree",
        "nested expression",
        "exploding values",
    ],
)
def test_both_refuse_within_a_gigabyte(tmp_path, kind):
    path = tmp_path / "hostile.json"
    path.write_text(hostile(kind))

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))

    for command in [[PROGRAM, "check"], [sys.executable, HERE / "check_certificate.py"]]:
        run = subprocess.run([*command, path, "--json"], capture_output=True, preexec_fn=cap, check=False)
        assert run.returncode == 1 and json.loads(run.stdout)["valid"] is False
        assert b"MemoryError" not in run.stdout
