"""Both checkers on certificates with walls, and on forgeries of them."""

import json

import pytest
from test_checkers import HERE, STORED, certificate, exit_codes

YARD = (STORED / "v4-yard.json").read_text()
CHANGES = [
    line.split("\t") for line in (HERE.parent / "tests/data/forged-walls.tsv").read_text().splitlines()[1:]
]
SCREEN = """
region = { kind = "polygon", vertices = [[0, 0], [10, 0], [10, 10], [0, 10]] }
wall = [{ line = [[4, 3], [5, 6]] }]
disc = [{ center = [0, 4], radius = "unlimited" }, { center = [10, 5], radius = 12 }]
"""


def test_a_cover_with_every_kind_of_wall_and_shape(tmp_path):
    assert exit_codes(YARD) == (0, 0)
    assert exit_codes(certificate(tmp_path, "verify", "-", text=json.loads(YARD)["cover"])) == (0, 0)
    assert exit_codes(certificate(tmp_path, "verify", "-", "--k", "2", text=json.loads(YARD)["cover"])) == (
        0,
        0,
    )


@pytest.mark.parametrize(("old", "new"), CHANGES)
def test_a_moved_wall_or_a_smaller_shape_is_rejected(old, new):
    forged = json.loads(YARD)
    assert old in forged["cover"]
    forged["cover"] = forged["cover"].replace(old, new, 1)
    assert exit_codes(json.dumps(forged)) == (1, 1)


def test_a_widened_piece_is_rejected(tmp_path):
    text, widened = certificate(tmp_path, "verify", "-", text=SCREEN), 0
    for number, part in enumerate(json.loads(text)["covered"]["parts"]):
        for leaf in ("in 0 0 0 0", "in 1 0 0 0"):
            forged = json.loads(text)
            forged["covered"]["parts"][number]["tree"] = [leaf]
            codes = exit_codes(json.dumps(forged))
            assert codes == (1, 1) or (codes == (0, 0) and len(part["tree"]) == 1)
            widened += codes == (1, 1)
    assert widened >= 4


@pytest.mark.parametrize(
    ("witness", "code"), [("8 5", 0), ("8 1", 1), ("4.5 4.5", 1), ("8 2", 1), ("11 5", 1)]
)
def test_a_witness_must_be_hidden(witness, code):
    cover = SCREEN.replace("radius = 12", "radius = 1")
    stated = {"format": "covercert certificate", "version": 4, "cover": cover, "set": {}, "k": 1}
    assert exit_codes(json.dumps(stated | {"witness": witness.split()})) == (code, code)
