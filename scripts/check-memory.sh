#!/usr/bin/env bash
# Sends several large models at once to a server whose cgroup says 2 GiB. It may refuse some, but its
# processes together must stay under the limit, and it must go on serving.
#
# Few CI machines can make a cgroup. So the server sees a stand-in for the cgroup's files, and this
# script takes the kernel's part: it samples the memory that cannot be reclaimed, and fails on an excess.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=scripts/check.sh
. "$root/scripts/check.sh"

limit=$((2 << 30))
if [ "${1:-}" != --isolated ]; then
  missing=()
  want_command bwrap bubblewrap
  want_command curl curl
  install_packages "${missing[@]}"
  build cli
  mkdir -p "$scratch/cgroup/memory"
  echo "$limit" | tee "$scratch/cgroup/memory.max" >"$scratch/cgroup/memory/memory.limit_in_bytes"
  bwrap --unshare-net --unshare-pid --die-with-parent --dev-bind / / --proc /proc \
    --ro-bind "$scratch/cgroup" /sys/fs/cgroup "$root/scripts/check-memory.sh" --isolated
  exit
fi
cd "$scratch"

# grid FORMAT SIDE: a height field. Framewire reads OBJ itself, and gives OFF to an importer process.
grid() {
  awk -v off="$([ "$1" = off ] && echo 1 || echo 0)" -v n="$2" 'BEGIN {
    if (off) print "OFF\n" n * n, (n - 1) * (n - 1), 0
    for (y = 0; y < n; y++) for (x = 0; x < n; x++) print (off ? "" : "v ") x, (x * y) % 7, y
    for (y = 0; y < n - 1; y++) for (x = 0; x < n - 1; x++) {
      i = y * n + x + 1 - off
      print (off ? 4 : "f"), i, i + n, i + n + 1, i + 1
    }
  }' >"$2.$1"
}
for side in 500 1000 1001 1002 2200; do
  grid obj "$side"
  grid off "$side"
done

"$root/framewire" serve --max-queue-seconds 300 &>server.log &
server=$!
get() { curl --silent --noproxy '*' --max-time 300 "$@"; }
await "the server" get --fail 127.0.0.1:7412/readyz

# This process namespace holds only the server, its children and this script's own small processes.
watch_memory() {
  local peak=0 now
  while :; do
    now=$({ cat /proc/[0-9]*/status 2>/dev/null || true; } | awk '/^Rss(Anon|Shmem)/ { kb += $2 } END { print kb }')
    [ "$now" -le "$peak" ] || echo $((peak = now)) >>peaks
    sleep 0.05
  done
}
watch_memory &

render() {
  get --data-binary "@$1" --output "$2.out" --write-out "%{http_code} $2\n" \
    "127.0.0.1:7412/v1/render?size=64x64&name=${1##*/}" >>statuses || echo "000 $2" >>statuses
}
calls=()
for model in *.obj *.off; do
  render "$model" "$model" &
  calls+=($!)
done
wait "${calls[@]}"

peak=$(($(tail -n 1 peaks) >> 10))
say "at most $peak MiB of $((limit >> 20)):" "$(sort statuses | tr '\n' ' ')"
[ "$peak" -lt $((limit >> 20)) ] || fail "the container would have been killed"
kill -0 "$server" || fail "the server has ended: $(tail server.log)"
! grep -Ev '^(200|413|429) ' statuses || fail "a call was neither served nor refused: $(tail -n 20 server.log)"
grep -q '^200 ' statuses || fail "every model was refused"
grep -Eq '^(413|429) ' statuses || fail "no model was refused, so the limit was not reached"
samples=("$root"/samples/*.glb)
render "${samples[0]}" sample
is_picture sample.out
say "the server stays within its container's memory"
