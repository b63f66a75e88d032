#!/usr/bin/env bash
# ./framewire test [--corpus DIR] [MAVEN_OPTION...]: format, lint, types and all tests.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=scripts/setup.sh
. "$root/scripts/setup.sh"

options=()
if [ "${1:-}" = --corpus ]; then
  options+=("-Dcorpus=$(readlink -e "${2:?--corpus needs a folder}")")
  shift 2
fi

install_build_packages
missing=()
want_command npm npm
want_command glslangValidator glslang-tools
want_command chromium chromium
[ -x /usr/sbin/haproxy ] || want_command haproxy haproxy
want_command openssl openssl
install_packages "${missing[@]}"

cd "$root"
if [ ! node_modules/.package-lock.json -nt package-lock.json ]; then
  npm ci --ignore-scripts --no-audit --no-fund >&2
fi
node_modules/.bin/buf lint proto
maven --activate-profiles checks "${options[@]}" "$@" verify
