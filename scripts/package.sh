#!/usr/bin/env bash
# ./framewire package: leaves target/framewire-VERSION.tar.gz, and prints its path.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=scripts/setup.sh
. "$root/scripts/setup.sh"

if [ $# -gt 0 ]; then
  echo "Usage: ./framewire package"
  echo "Leaves target/framewire-VERSION.tar.gz, which runs with a JRE. See docs/deployment.md."
  [[ $1 == --help || $1 == -h ]] || exit 2
  exit
fi

build cli
use_jdk || install_build_packages
name=framewire-$(project_version)
stage=$(mktemp -d "$root/target/package.XXXXXX")
trap 'rm -rf "$stage"' EXIT
top=$stage/$name

mkdir -p "$top"/{bin,samples,share/bash-completion/completions}
# A class archive suits one JVM only, so the package has the list that each machine makes its own from.
cp -R "$root"/cli/target/app/{lib,natives,classes.txt} "$root"/{LICENSE,README.md,docs} "$top"
cp "$root"/scripts/{jvm.sh,client-jit.txt} "$top/lib"
mkdir "$top/proto"
cp -R "$root/proto/src/main/proto/framewire" "$top/proto"
cp "$root"/samples/*.{glb,stl,json} "$top/samples"
install "$root/scripts/launcher.sh" "$top/bin/framewire"
"$root/framewire" completion >"$top/share/bash-completion/completions/framewire"
"$java" -XX:TieredStopAtLevel=1 "$root/scripts/Notices.java" \
  "$root/cli/target/classpath" "$root/config/licenses" "$top/THIRD-PARTY-NOTICES.txt"

tar -C "$stage" -czf "$stage/package" --sort=name --owner=0 --group=0 --numeric-owner \
  --mode=u+w,go-w,a+rX "$name"
mv "$stage/package" "$root/target/$name.tar.gz"
echo "$root/target/$name.tar.gz"
