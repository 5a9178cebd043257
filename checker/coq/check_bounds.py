#!/usr/bin/env python3
"""Has Coq check the 12-digit bound of every model and record, and of any other covers named.

The repository's covers that pass are listed in checked.tsv, which the records page reads.
COVERCERT names the program. The exit code is 1 if Coq refuses any theorem.
"""

from __future__ import annotations

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
PROGRAM = os.environ.get("COVERCERT", str(ROOT / "target/release/covercert"))
TABLE = HERE / "checked.tsv"
HEADING = "file\tsha256\tdensity_bound\tscale"


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, check=False)


def without_library(text: str, folder: Path) -> str:
    """An exported file that requires its library from the folder, where that is compiled once."""
    definitions, start, rest = text.partition("Module Cover.\n")
    statement, end, rest = rest.partition("End Cover.\n")
    lemmas, last, proofs = rest.partition("End Tactics.\n")
    library = folder / "Library.v"
    if not library.exists():
        library.write_text(definitions + lemmas + last)
        subprocess.run(["coqc", "-Q", folder, "Covercert", library], check=True)
    imports = "From Coq Require Import Reals List.\nFrom Covercert Require Import Library.\n"
    return imports + start + statement + end + proofs.replace("Print Assumptions theorems.", "")


def check(cover: Path, folder: Path, quick: bool) -> tuple[str, str | None]:
    """What to say of a cover, and its row of the table if Coq accepts it."""
    certificate, theorem = folder / "certificate.json", folder / "Bound.v"
    bound = run(PROGRAM, "bound", cover, "--digits", "12", "--certificate", certificate)
    if bound.returncode:
        return f"FAILED: {bound.stdout}{bound.stderr}", None
    export = run(PROGRAM, "export", certificate, "--coq", "-o", theorem, "--json")
    if export.returncode:
        word = "skipped" if "not one convex polygon" in export.stderr else "FAILED"
        return f"{word}: {export.stderr.strip()}", None
    if quick:
        theorem.write_text(without_library(theorem.read_text(), folder))
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    coq = run("coqc", "-Q", folder, "Covercert", theorem) if quick else run("coqc", theorem)
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    if coq.returncode:
        return f"FAILED: {coq.stderr[:400]}", None
    statement = json.loads(export.stdout)["statement"]
    row = "\t".join(statement[key] for key in ("cover_sha256", "density_bound", "covered_at"))
    return f"density at most {statement['density_bound']}, in {seconds:.1f} s of CPU", row


def main() -> int:
    parser = argparse.ArgumentParser(description="Check certified bounds with Coq.")
    parser.add_argument("covers", nargs="*", type=Path, help="more cover files")
    parser.add_argument("--only", action="store_true", help="check only the files named")
    parser.add_argument("--quick", action="store_true", help="compile the library once, not in each file")
    arguments = parser.parse_args()
    files = sorted(
        path for kind in ("models", "records") for path in (ROOT / "papers" / kind).rglob("*.toml")
    )
    own = {path: path.relative_to(ROOT).as_posix() for path in files if path.name != "index.toml"}
    rows = dict(line.split("\t", 1) for line in TABLE.read_text().splitlines()[1:])
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        for cover in [*([] if arguments.only else own), *(path.resolve() for path in arguments.covers)]:
            message, row = check(cover, Path(folder), arguments.quick)
            print(f"{own.get(cover, cover.name)}: {message}", flush=True)
            failed |= message.startswith("FAILED")
            if cover in own:
                rows[own[cover]] = row or ""
                lines = [f"{name}\t{rows[name]}" for name in own.values() if rows.get(name)]
                TABLE.write_text("\n".join([HEADING, *lines, ""]))
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
