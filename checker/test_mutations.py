"""The two checkers agree on mutated certificates, unless the second cannot tell.

MUTATIONS sets how many are tried of each kind.
"""

import json
import os
import random
import re

import pytest
from test_checkers import GRID, ROOM, ROUND, STORED, certificate, exit_codes

COUNT = int(os.environ.get("MUTATIONS", "60"))
ODD_VALUES = [None, True, 0, 1, 2, -1, 1.0, 65, "", "1", "1_0/1_0", "12", "0 deg", [], {}, [[]], ["0", "0"]]
SPELLINGS = [
    *[
        "+{}",
        "-{}",
        "0{}",
        "{}.",
        "{}.0",
        "{}e0",
        "{}E+0",
        "{}/1",
        "{}/-1",
        "{}/1/1",
        "{}/0",
        "{}_",
        "0_{}",
        "{}_0",
    ],
    *[
        " {}",
        "{} ",
        "{}\t",
        "{}\\n",
        "{}e1001",
        "{}e",
        "{}0",
        "{}1",
        "v{}",
        "v+{}",
        "{}\u0660",
        "\u2212{}",
        "0",
        "-0",
    ],
    *[
        "NaN",
        "inf",
        "1e400",
        '"{}"',
        "[{}]",
        "({})",
        "{}^1",
        "{} deg",
        "{}/1 deg",
        "sqrt({}^2)",
        "{} + 1e-40",
    ],
]
SCRAPS = [*" \n\t\"\\,:[]{}0-+./_e#='", "\ufeff", "\\ud800", "\\u0000", "null", "\\n", "\\u00a0"]


def places(value):
    """Every container within a JSON value, with each of its keys. Long lists are sampled."""
    keys = list(value) if isinstance(value, dict) else range(len(value))[:4]
    for key in keys:
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def restructured(text, rng):
    parsed = json.loads(text)
    container, key = rng.choice(list(places(parsed)))
    old = container[key]
    match rng.randrange(7), container, old:
        case 0, _, _:
            del container[key]
        case 1, list(), _:
            container.insert(key, old)
        case 1, dict(), _:
            container["again"] = rng.choice([old, None, "2"])
            return json.dumps(parsed).replace('"again"', rng.choice([json.dumps(key), '"again"']))
        case 2 | 3, _, dict():
            container[key] = list(old.values())
        case 2, _, list():
            container[key] = rng.choice(
                [old[::-1], old[1:] + old[:1], old[:1] * 2 + old, dict.fromkeys(map(str, old))]
            )
        case 3, _, list():
            container[key] = "".join(map(str, old))
        case _:
            container[key] = rng.choice(ODD_VALUES)
    return json.dumps(parsed)


def respelled(text, rng):
    numbers = list(re.finditer(r"[0-9]+(\.[0-9]+)?", text))
    number = rng.choice(rng.choice([numbers, numbers[:60]]))
    return text[: number.start()] + rng.choice(SPELLINGS).format(number[0]) + text[number.end() :]


def mistyped(text, rng):
    at = rng.choice(
        [0, *[rng.randrange(len(text))] * 9, *[rng.randrange(min(len(text), 1200))] * 9, len(text)]
    )
    return text[:at] + rng.choice([*SCRAPS, "", "", ""]) + text[at + rng.randrange(2) :]


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("originals")
    made = [certificate(folder, "bound", "-", "--digits", "3", text=cover) for cover in (ROOM, ROUND, GRID)]
    stored = [path.read_text() for path in sorted(STORED.glob("v1-*.json")) if "exact-plane" not in path.name]
    return [json.dumps(json.loads(text)) for text in made + stored]


@pytest.mark.parametrize("mutate", [restructured, respelled, mistyped])
def test_the_checkers_agree_on_mutants(originals, mutate):
    rng, outcomes, disagreements = random.Random(1), set(), []
    for _ in range(COUNT):
        original = rng.choice(originals)
        mutant = mutate(original, rng)
        first, second = exit_codes(mutant)
        outcomes.add((first, second))
        if first not in (0, 1) or second not in (first, 3):
            at = len(os.path.commonprefix([original, mutant]))
            disagreements.append((first, second, mutant[max(at - 50, 0) : at + 50]))
    assert not disagreements, "\n".join(map(str, disagreements))
    assert {(0, 0), (1, 1)} <= outcomes


def test_the_checkers_agree_on_degenerate_regions():
    rng, outcomes = random.Random(2), set()

    def outline():
        (left, right), (bottom, top) = (sorted(rng.sample(range(3), 2)) for _ in "xy")
        corners = [[left, bottom], [right, bottom], [right, top], [left, top]]
        return (corners * 2)[rng.randrange(4) :][: rng.choice([3, 4, 4, 5])][:: rng.choice([1, -1])]

    for _ in range(3 * COUNT):
        more = ", ".join(f"{{ vertices = {outline()} }}" for _ in range(rng.randrange(3)))
        cover = f"""disc = [{{ center = [9, 9], radius = 1 }}]
            [region]
            kind = "polygon"
            vertices = {rng.choice([outline(), [[0, 0], [2, 0], [2, 2], [0, 2]]])}
            holes = {[outline() for _ in range(rng.randrange(3))]}
            more = [{more}]"""
        gap = {"scale": "1", "witness": [f"{rng.randrange(5)}/2" for _ in "xy"]}
        header = {"format": "covercert certificate", "version": 1, "set": {}, "k": 1}
        first, second = exit_codes(json.dumps(header | {"cover": cover, "gap": gap}))
        assert first == second, (cover, gap)
        outcomes.add(first)
    assert outcomes == {0, 1}
