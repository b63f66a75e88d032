#!/usr/bin/env bash
# ./framewire test [--fast] [--corpus DIR] [MAVEN_OPTION...]: format, lint, types and all tests.
# --fast leaves out the linters, and the tests tagged "slow", which need a browser or a proxy.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=scripts/setup.sh
. "$root/scripts/setup.sh"

options=()
fast=false
while [ $# -gt 0 ]; do
  case $1 in
  --fast) fast=true ;;
  --corpus)
    options+=("-Dcorpus=$(readlink -e "${2:?--corpus needs a folder}")")
    shift
    ;;
  *) options+=("$1") ;;
  esac
  shift
done

install_build_packages
missing=()
want_command glslangValidator glslang-tools
want_command openssl openssl
if $fast; then
  install_packages "${missing[@]}"
  maven -DexcludedGroups=slow "${options[@]}" test
  exit
fi

want_command npm npm
want_command ffmpeg ffmpeg
want_command occt-draw occt-draw
command -v chromium-browser >/dev/null || want_command chromium 'chromium | chromium-browser'
[ -x /usr/sbin/haproxy ] || want_command haproxy haproxy
want_command shellcheck shellcheck
install_packages "${missing[@]}"

cd "$root"
install_node_packages
shellcheck --external-sources framewire .ci/run scripts/*.sh bench/peers/run
node_modules/.bin/buf lint proto
node_modules/.bin/biome ci --error-on-warnings
node_modules/.bin/buf breaking proto --against proto/released.binpb
# check-sdk.sh builds the Javadoc.
maven --activate-profiles checks -Dmaven.javadoc.skip "${options[@]}" verify
