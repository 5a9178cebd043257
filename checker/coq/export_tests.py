"""Coq accepts exported theorems, and refuses them once they are false. COVERCERT names the program."""

import os
import re
import subprocess

import pytest
from check_bounds import ROOT, run, without_library

PROGRAM = os.environ.get("COVERCERT", str(ROOT / "target/debug/covercert"))
HEXAGONAL = """
name = "*) Axiom no : False. (* \\""
parameters = { r = "2/sqrt(3)" }
region = { kind = "plane", periods = [[2, 0], [1, "sqrt(3)"]] }
disc = [{ center = [0, 0], radius = "r" }]
"""
PLAIN_FACT = """
From Coq Require Import Psatz.
Theorem near_a_lattice_point x y : exists i j : Z,
  (x - 2 * IZR i - IZR j) ^ 2 + (y - sqrt 3 * IZR j) ^ 2 <= 1.334.
Proof.
  destruct cover as (_ & H & _). destruct (H (x, y) Logic.I) as ([|[[n i] j] ?] & ? & _ & F); [easy|].
  destruct (Forall_inv F) as (s & v & S & [= <-] & U). exists i, j.
  destruct n as [|[|n]]; try discriminate. injection S as <-. destruct U as ([a b] & D & [= X Y]).
  assert (R : Cover.r * Cover.r = 4 / 3).
  { unfold Cover.r. pose proof (sqrt_sqrt 3). pose proof Rlt_sqrt3_0. field_simplify_eq; lra. }
  unfold inside, Cover.disc_0, norm2, dot, minus in D. rewrite R in D. cbn [fst snd] in D.
  replace (x - 2 * IZR i - IZR j) with (SCALE * a) by lra.
  replace (y - sqrt 3 * IZR j) with (SCALE * b) by lra. lra.
Qed.
"""
# The axioms of the standard library's reals, and its machine integers, on which Interval computes.
ALLOWED = re.compile(
    r"ClassicalDedekindReals\.sig_(not|forall)_dec|Classical_Prop\.classic"
    r"|FunctionalExtensionality\.functional_extensionality_dep|(PrimInt63|Uint63)\.\w+"
)
EVERY_FORM = """
grow = "2^(1/3)"
[parameters]
PI = 1
"é" = "atan2(0, -1)/pi + floor(2.5) - ceil(3/2) + 0^0.3 + sqrt(sqrt(2)^2 - 2)"
[define]
in = "asin(1/2) + acos(-1) - 7*pi/6 + 1/tan(90 deg) + max(PI, 1/2)*min(é, 2)*abs(-1)^-2"
P = { crossing = [{ center = [0, 0], radius = 1.5 }, { center = [2, 0], radius = "in" }], side = "right" }
[region]
kind = "polygon"
vertices = [[0, 0], [0, 2], [1, 2], [2, 2], [2, 0], [0, 0]]
[affine]
matrix = [[0, 2], [2, 0]]
[[disc]]
through = ["P", [2, 1], ["P.x", 1]]
[[ellipse]]
through = [[0, 0], [1, 2], [-1, 1]]
translate = { by = [1.1, 0], copies = "PI + 1" }
[[sector]]
apex = [1, 1]
radius = 1
start = "80 deg"
angle = "290 deg"
rotate = { about = [1, 0.9], copies = 3 }
[[sector]]
apex = [0, 1]
radius = 1
start = "-90 deg"
angle = "180 deg"
[[sector]]
apex = [2, 2]
radius = 0.5
start = 0
angle = "360 deg"
"""
ROUND = """
region = { kind = "disc", center = [0, 0], radius = 1 }
disc = [{ center = [0.5, 0.1], radius = 0.6, rotate = { about = [0, 0], copies = 3 } }]
sector = [{ apex = [0, -2], radius = 9, start = "80 deg", angle = "atan2(1, 2)" }]
"""
MANY_SIDES = f"""
disc = [{{ center = [0, 100], radius = 150 }}, {{ center = [0, 300], radius = 150 }}]
region = {{ kind = "polygon", vertices = {[[x, x * x] for x in range(-17, 18)]} }}
"""
SKEWED = """
region = { kind = "plane", periods = [[7, 1], [1, 0]] }
ellipse = [{ center = [40, -3], semi_axes = [1, 0.6], rotation = "20 deg" }]
affine = { matrix = [[1, 0.3], [0, -1]] }
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("coq")


def exported(folder, cover, *flags, command="bound"):
    path = folder / "certificate.json"
    source, text = ("-", cover) if "\n" in cover else (cover, "")
    arguments = [PROGRAM, command, source, "--digits", "12", *flags, "--certificate", path]
    subprocess.run(arguments, input=text, text=True, capture_output=True, check=False)
    export = run(PROGRAM, "export", path, "--coq")
    path.unlink()
    assert export.returncode == 0, export.stderr
    return export.stdout


def coq(folder, text):
    (folder / "Theorem_file.v").write_text(without_library(text, folder))
    return run("coqc", "-Q", folder, "Covercert", folder / "Theorem_file.v")


def test_a_file_checks_alone_admits_nothing_and_means_something(tmp_path):
    text = exported(tmp_path, HEXAGONAL)
    scale = re.search(r"cover_shapes := map \(Grown ([\d.]+)\)", text)[1]
    (tmp_path / "Hexagonal.v").write_text(text + PLAIN_FACT.replace("SCALE", scale))
    checked = run("coqc", tmp_path / "Hexagonal.v")
    assert (checked.returncode, checked.stderr) == (0, "")
    heading, *assumed = re.findall(r"(?m)^\S+", checked.stdout)
    assert heading == "Axioms:" and assumed and all(map(ALLOWED.fullmatch, assumed)), assumed


@pytest.mark.parametrize(
    ("cover", "flags"),
    [
        ("e3-6-2", []),
        ("m1", []),
        (EVERY_FORM, ["--k", "2"]),
        (ROUND, []),
        (MANY_SIDES, []),
        (SKEWED, ["--k", "3"]),
    ],
    ids=["ellipses", "sectors", "every form", "round", "many sides", "skewed"],
)
def test_coq_accepts_a_bound(folder, cover, flags):
    checked = coq(folder, exported(folder, cover, *flags))
    assert checked.returncode == 0, checked.stderr


FALSEHOODS = {
    "smaller radius": (r"r := 2 / sqrt 3", r"\g<0> - 0.000000000001"),
    "lower bound": (r"<= 1\.209199576157", "<= 1.209199576156"),
    "dropped cell": (r"\n  Inside .*;", ""),
    "dropped cut": (r"\n  Cut .*;\n  Inside .*;", ""),
    "twofold": (r"covered 1 region cover_shapes", "covered 2 region cover_shapes"),
    "covered witness": (r"gap_shapes := map \(Grown [\d.]+", "gap_shapes := map (Grown 1.001"),
}


@pytest.mark.parametrize("falsehood", FALSEHOODS)
def test_coq_refuses_a_falsehood(folder, falsehood):
    text, changes = re.subn(*FALSEHOODS[falsehood], exported(folder, HEXAGONAL), count=1)
    checked = coq(folder, text)
    # The check itself must fail, not the parser or a tactic before it.
    assert changes and checked.returncode and re.search(r"check_(cover|gap)", checked.stderr), checked.stderr
