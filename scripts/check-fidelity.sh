#!/usr/bin/env bash
# Fails if any Khronos scenario scores worse than scripts/fidelity-scores.txt records; see
# docs/rendering.md. SHARED is the folder with tools/fidelity and the corpus. With --renew, it
# records the new scores instead.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=scripts/check.sh
. "$root/scripts/check.sh"

[[ $# = 1 || ($# = 2 && $2 = --renew) ]] || fail "usage: SHARED [--renew]"
tool=$(readlink -e "$1/tools/fidelity") || fail "there is no $1/tools/fidelity"
/usr/bin/python3 -c 'import numpy, PIL' 2>/dev/null || install_packages python3-numpy python3-pil
cd "$root"
recorded=scripts/fidelity-scores.txt

"$tool" --versus --out "$scratch/standard" | tee "$scratch/standard.txt"
"$tool" --quality best --out "$scratch/best" | tee "$scratch/best.txt"
{
  echo "# In dB; lower is closer. 'standard' is scored against the nearest reference, and 'best' against"
  echo "# the path tracer. check-fidelity.sh --renew writes this file."
  awk '/^(pass|FAIL) / { print "standard", $4, $2 }' "$scratch/standard.txt" | LC_ALL=C sort
  awk '/^(pass|FAIL) / { print "best", $4, $3 }' "$scratch/best.txt" | LC_ALL=C sort
} >"$scratch/scores"

if [ $# = 2 ]; then
  cp "$scratch/scores" "$recorded"
  exit
fi

# Versions of Mesa differ by a little, so a score has some slack. A pass may not become a failure.
awk -v slack=0.5 -v pass=-22 '
  /^#/ { next }
  { name = $2 " at " $1 }
  NR == FNR { was[name] = $3; next }
  !(name in was) { print name " has no recorded score"; bad = 1; next }
  $3 > was[name] + slack || ($1 == "standard" && was[name] <= pass && $3 > pass) {
    print name " went from " was[name] " to " $3 " dB"; bad = 1
  }
  { delete was[name] }
  END { for (name in was) { print name " was not scored"; bad = 1 }; exit bad }
' "$recorded" "$scratch/scores" >&2 || fail "the scores above do not match $recorded"
