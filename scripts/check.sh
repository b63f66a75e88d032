# shellcheck shell=bash
# What the check-*.sh scripts share. The caller sets $root to the checkout.

# shellcheck source=scripts/setup.sh
. "${root:?}/scripts/setup.sh"

# Other users can read it, since the checks run the product as one.
umask 022
scratch=$(mktemp -d)
chmod a+rx "$scratch"

clean_up() {
  local job
  for job in $(jobs -p); do kill "$job" 2>/dev/null || true; done
  wait
  chmod -R u+w "$scratch"
  rm -rf "$scratch"
}
trap clean_up EXIT

fail() {
  say "${0##*/}: $*"
  exit 1
}

# await WHAT COMMAND...: until the command succeeds.
await() {
  local end=$((SECONDS + 180))
  until "${@:2}" >/dev/null; do
    [ "$SECONDS" -lt "$end" ] || fail "waited in vain for $1"
    sleep 0.5
  done
}

# is_picture FILE: it has an image's signature, and too much in it to be blank.
is_picture() {
  [[ $(head -c 12 "$1" | tr -cd '[:upper:]') =~ PNG|JFIF|WEBP ]] || fail "$1 is no image"
  [ "$(gzip -c "$1" | wc -c)" -gt 1000 ] || fail "$1 is blank"
}
