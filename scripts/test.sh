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
command -v chromium-browser >/dev/null || want_command chromium 'chromium | chromium-browser'
[ -x /usr/sbin/haproxy ] || want_command haproxy haproxy
want_command openssl openssl
want_command shellcheck shellcheck
install_packages "${missing[@]}"

cd "$root"
install_node_packages
shellcheck --external-sources framewire .ci/run scripts/*.sh bench/peers/run
node_modules/.bin/buf lint proto
node_modules/.bin/biome ci --error-on-warnings
node_modules/.bin/buf breaking proto --against proto/released.binpb
# check-sdk.sh builds the Javadoc.
maven --activate-profiles checks -Dmaven.javadoc.skip "${options[@]}" "$@" verify
