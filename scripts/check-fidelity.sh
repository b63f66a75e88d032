#!/usr/bin/env bash
# Holds the pictures to the Khronos references, as docs/rendering.md describes. SHARED is the folder
# with tools/fidelity and the corpus.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=scripts/check.sh
. "$root/scripts/check.sh"

[ $# = 1 ] || fail "usage: SHARED"
tool=$(readlink -e "$1/tools/fidelity") || fail "there is no $1/tools/fidelity"
/usr/bin/python3 -c 'import numpy, PIL' 2>/dev/null || install_packages python3-numpy python3-pil
cd "$root"

# holds QUALITY CONDITION: an awk condition on `passes` and `median`.
holds() {
  "$tool" --quality "$1" --out "$scratch/$1" | tee "$scratch/scores"
  tail -n 1 "$scratch/scores" | awk "{ passes = \$2 + 0; median = \$5; exit !($2) }" ||
    fail "$1 no longer has $2"
}
holds standard 'passes >= 44'
holds best 'median <= -20'
