#!/usr/bin/env bash
# Checks deploy/ and k8s/ with no nodes and no container engine: check-kubernetes.sh, the *IT tests,
# and the tools that they need. Arguments go to Maven.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=scripts/check.sh
. "$root/scripts/check.sh"

[ "$(id -u)" = 0 ] || fail "this makes namespaces and changes user, so it needs root"
install_build_packages
missing=()
want_command bwrap bubblewrap
want_command curl curl
want_command openssl openssl
want_command docker-compose docker-compose
install_packages "${missing[@]}"

tools=$root/target/tools/deployment
mkdir -p "$tools"
# Debian has no Kubernetes API server or S3 server, and its kubectl is too old for components.
if [ ! -e "$tools/weed" ]; then
  command -v micromamba >/dev/null || fail "this needs micromamba, to fetch Kubernetes and SeaweedFS"
  micromamba create --quiet --yes --prefix "$tools/conda" --channel conda-forge \
    kubernetes-client kubernetes-server etcd seaweedfs
  ln -sf conda/bin/{kubectl,kube-apiserver,kube-controller-manager,etcd,weed} "$tools"
fi
PATH=$tools:$PATH "$root/scripts/check-kubernetes.sh"
# Unpacked, because installing Debian's package would start its service.
if [ ! -e "$tools/promtool" ]; then
  apt-get -qq update || true
  (cd "$scratch" && apt-get -qq -o APT::Sandbox::User=root download \
    '?or(?exact-name(prometheus),?exact-name(promtool))')
  for package in "$scratch"/*.deb; do dpkg --extract "$package" "$scratch/debian"; done
  install "$scratch"/debian/usr/bin/{prometheus,promtool} "$tools"
fi
tarball=$("$root/framewire" package)
rm -rf "$tools/framewire"
mkdir "$tools/framewire"
tar -C "$tools/framewire" -xzf "$tarball" --strip-components=1

cd "$root/deploy"
"$tools/promtool" check config prometheus.yaml
"$tools/promtool" test rules alerts.test.yaml
docker-compose -f compose.yaml -f compose.nvidia.yaml config --quiet
maven --projects cli --also-make '-Dtest=*IT' -Dsurefire.failIfNoSpecifiedTests=false \
  "-Dframewire.tools=$tools" "$@" test
say "the deployment files work"
