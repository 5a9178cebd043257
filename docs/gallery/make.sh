#!/bin/sh
# Redraws the gallery. Run it from the repository's root; COVERCERT names the program.
set -eu
covercert=${COVERCERT:-covercert}
page=$(mktemp)
trap 'rm -f "$page"' EXIT
{
    echo '# Gallery'
    echo
    echo 'Each [built-in model](../models.md) at its defaults. The outline is one period,'
    echo 'which need not be the regular tile that the class of the model counts in.'
    echo 'Run `sh docs/gallery/make.sh` to redraw this page.'
    echo
    echo '| Model | Picture |'
    echo '|---|---|'
    for id in $("$covercert" models --json | sed -n 's/^ *"id": "\(.*\)",$/\1/p'); do
        "$covercert" draw "$id" -o "docs/gallery/$id.svg" >&2
        field() { sed -n "s/^$1 = \"\(.*\)\"$/\1/p" "papers/models/$id.toml" | head -n 1; }
        echo "| [$(field name)](../../papers/models/$id.toml): $(field description) | <img src=\"$id.svg\" width=\"420\" alt=\"$(field name)\"> |"
    done
} > "$page"
cat "$page" > docs/gallery/README.md
