#!/usr/bin/env bash
# The package's bin/framewire. It may be run through a link. JAVA_HOME and JAVA_OPTS are honoured.
set -euo pipefail
app=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=scripts/jvm.sh
. "$app/lib/jvm.sh"
run_java "$app" dev.framewire.cli.Main -- "$@"
