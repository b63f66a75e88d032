#!/usr/bin/env bash
# Proves that nothing depends on what this machine happens to have. It takes root, debootstrap, a few
# gigabytes and some minutes, so .ci/run leaves it out. What it checks is the last commit.
#
#   check-bare.sh readme FOLDER   a clone runs the README's first command in a bare Debian 12
#   check-bare.sh test FOLDER     the same, and then ./framewire test
#   check-bare.sh image FOLDER    buildah builds the Dockerfile on a bare Debian 13, and the image renders
#
# FOLDER holds the chroot. It is made if it is missing, and stays for the next run.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=scripts/check.sh
. "$root/scripts/check.sh"

[[ $# = 2 && $1 =~ ^(readme|test|image)$ ]] || fail "usage: readme|test|image FOLDER"
[ "$(id -u)" = 0 ] || fail "this needs root"
system=$(readlink -m "$2")

# bootstrap RELEASE
bootstrap() {
  [ ! -e "$system/.bare" ] || return 0
  [ -z "$(ls -A "$system" 2>/dev/null)" ] || fail "$system is not empty"
  local missing=()
  want_command debootstrap debootstrap
  install_packages "${missing[@]}"
  say "making a bare Debian $1 in $system"
  debootstrap --variant=minbase "$1" "$system" >"$scratch/log" || fail "$(tail "$scratch/log")"
  printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$system/usr/sbin/policy-rc.d"
  # Name lookup and a site's own authorities belong to the network, which the chroot shares.
  cp /etc/hosts "$system/etc"
  mkdir -p "$system/usr/local/share"
  [ ! -d /usr/local/share/ca-certificates ] || cp -R /usr/local/share/ca-certificates "$system/usr/local/share"
  touch "$system/.bare"
}

# inside COMMAND: its mounts are private, and end with it.
inside() {
  # shellcheck disable=SC2016 # The inner shell expands these.
  unshare --mount sh -ec 'mount --bind "$0" "$0"; for d in dev proc sys; do mount --rbind /$d "$0/$d"; done
    exec chroot "$0" env -i HOME=/root PATH=/usr/sbin:/usr/bin NODE_EXTRA_CA_CERTS=/etc/ssl/certs/ca-certificates.crt \
      bash -ec "cd /root; $1"' "$system" "$1" </dev/null
}

check_readme() {
  bootstrap bookworm
  rm -rf "$system"/root/{origin.git,framewire}
  git clone --quiet --bare --no-hardlinks "$root" "$system/root/origin.git"
  inside 'type -P git >/dev/null || { apt-get -qq update && apt-get -qq install --no-install-recommends git >/dev/null; }'
  inside 'git clone --quiet file:///root/origin.git framewire'
  local first
  first=$(grep -m1 '^\./framewire ' "$system/root/framewire/README.md")
  inside "cd framewire; $first"
  is_picture "$system/root/framewire/${first##* }"
}

check_image() {
  bootstrap trixie
  local missing=()
  want_command buildah buildah
  install_packages "${missing[@]}"
  export BUILDAH_ISOLATION=chroot
  local buildah=(buildah --storage-driver vfs --root "$scratch/images" --runroot "$scratch/run") container
  container=$("${buildah[@]}" from scratch)
  "${buildah[@]}" add --quiet "$container" "$system" /
  "${buildah[@]}" commit --quiet --rm "$container" bare
  git clone --quiet "$root" "$scratch/source"
  "${buildah[@]}" build --pull-never --build-arg BASE=localhost/bare --tag framewire \
    --file "$scratch/source/deploy/Dockerfile" "$scratch/source"
  container=$("${buildah[@]}" from --pull-never framewire)
  # shellcheck disable=SC2016 # The inner shell expands these.
  "${buildah[@]}" run "$container" bash -ec '[ "$(id -u)" = 10001 ]; ls /opt/framewire/*.jsa >&2
    framewire doctor >&2; framewire render /opt/framewire/samples/*.glb -o /tmp/sample.png
    cat /tmp/sample.png' >"$scratch/sample.png"
  is_picture "$scratch/sample.png"
}

case $1 in
readme) check_readme ;;
test)
  check_readme
  inside 'cd framewire; ./framewire test'
  ;;
image) check_image ;;
esac
say "$1: it works on a bare system"
