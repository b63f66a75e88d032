#!/usr/bin/env bash
# Renders small files of the kinds that users have reported against other renderers, and fails if
# any picture is wrong. SHARED is the folder with tools/field and its cases.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=scripts/check.sh
. "$root/scripts/check.sh"

[ $# = 1 ] || fail "usage: SHARED"
tool=$(readlink -e "$1/tools/field") || fail "there is no $1/tools/field"
/usr/bin/python3 -c 'import numpy, PIL' 2>/dev/null || install_packages python3-numpy python3-pil
cd "$root"
"$tool" --out "$scratch" || fail "the cases marked FAIL above gave a wrong result"
