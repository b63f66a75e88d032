#!/usr/bin/env bash
# Checks sources, render s3:// and the embedded viewer against a real SeaweedFS on loopback.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=scripts/check.sh
. "$root/scripts/check.sh"

missing=()
want_command curl curl
want_command npm npm
want_command ffmpeg ffmpeg
want_command chromium chromium
install_packages "${missing[@]}"
install_node_packages
# Debian has no S3 server.
PATH=$PATH:$root/target/tools/deployment:$root/target/tools/seaweedfs/bin
if ! command -v weed >/dev/null; then
  command -v micromamba >/dev/null || fail "this needs weed, or micromamba to fetch SeaweedFS"
  micromamba create --quiet --yes --prefix "$root/target/tools/seaweedfs" --channel conda-forge seaweedfs
fi
framewire=$root/framewire
"$framewire" --version >/dev/null
cd "$scratch"

read -ra ports < <(node "$root/server/src/test/js/relay.mjs" free-ports 10)
filer=http://127.0.0.1:${ports[4]}/buckets
http=http://127.0.0.1:${ports[9]}
unset "${!AWS_@}"
export AWS_EC2_METADATA_DISABLED=true AWS_ACCESS_KEY_ID=test AWS_SECRET_ACCESS_KEY=test-secret \
  AWS_REGION=us-east-1 AWS_ENDPOINT_URL=http://localhost:${ports[6]} \
  AWS_CONFIG_FILE=/dev/null AWS_SHARED_CREDENTIALS_FILE=/dev/null

mkdir data
cat >s3.json <<'JSON'
{"identities": [{"name": "test", "actions": ["Admin", "Read", "Write", "List"],
  "credentials": [{"accessKey": "test", "secretKey": "test-secret"}]}]}
JSON
weed server -dir=data -ip=127.0.0.1 -ip.bind=127.0.0.1 -master.telemetry=false \
  -master.volumeSizeLimitMB=128 -volume.max=64 -volume.preStopSeconds=0 \
  -master.port="${ports[0]}" -master.port.grpc="${ports[1]}" \
  -volume.port="${ports[2]}" -volume.port.grpc="${ports[3]}" \
  -filer.port="${ports[4]}" -filer.port.grpc="${ports[5]}" -filer.localSocket="$scratch/filer.sock" \
  -s3 -s3.port="${ports[6]}" -s3.port.grpc="${ports[7]}" -s3.port.iceberg=0 \
  -s3.localSocket="$scratch/s3.sock" -s3.config=s3.json >weed.log 2>&1 &
weed=$!

# put FILE KEY: the key is percent-encoded, and may have one of curl's [1-9] ranges.
put() { curl --silent --fail --upload-file "$1" "$filer/$2" >/dev/null; }

# expect STATUS URL [CURL_OPTION...]: leaves the response in the file "body".
expect() {
  local status
  status=$(curl --silent --output body --write-out '%{http_code}' "${@:2}")
  [ "$status" = "$1" ] || fail "$2 gave $status and not $1: $(head -c 300 body)"
}

# count TEXT NUMBER: that many lines of the last report have the text.
count() {
  [ "$(grep --count "$1" report)" = "$2" ] || fail "not $2 lines with $1: $(head -c 600 report)"
}

printf 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n' >triangle.obj
printf 'mtllib PAINT.mtl\nusemtl paint\n' | cat - triangle.obj >painted.obj
printf 'newmtl paint\nKd 1 0 0\n' >paint.mtl
head -c 64M /dev/zero >large.stl
odd=('a%20b%2Bc' '100%25' 'q%3F%26%3D%23' '%C3%A9/%E6%A8%A1%E5%9E%8B')
await "SeaweedFS" put "$root/samples/radio.glb" models/radio.glb
await "the S3 port" curl --silent "$AWS_ENDPOINT_URL"
put triangle.obj 'models/many/[1001-2010].obj'
for name in "${odd[@]}"; do put triangle.obj "models/many/$name.obj"; done
put painted.obj models/many/painted.obj
put paint.mtl models/many/paint.mtl
put large.stl models/large.stl
put paint.mtl thumbnails/README

# A listing of over 1,000 keys comes in pages. The second run finds what the first has written.
batch=("$framewire" render s3://models/many/ -o s3://thumbnails/ --size 8 --quality draft --strict --json)
"${batch[@]}" --shard 1/2 >report
first=$(wc -l <report)
"${batch[@]}" --skip-existing >report
count '"ok":true' 1015
count '"skipped":true' "$first"
[ "$first" = 507 ] || fail "a shard of two had $first of 1015 models"
for name in "${odd[@]}" 2010; do expect 200 "$filer/thumbnails/$name.png"; done
if AWS_SECRET_ACCESS_KEY=wrong "${batch[@]}" >report 2>&1; then fail "a wrong secret was taken"; fi
grep --quiet 403 report || fail "a wrong secret is not explained: $(head -c 300 report)"

# The relay kills the store in the middle of the first transfer that passes 16 MB.
node "$root/server/src/test/js/relay.mjs" relay "${ports[8]}" "${ports[6]}" 16000000 "$weed" &
echo key >keys
AWS_ENDPOINT_URL=http://localhost:${ports[8]} "$framewire" serve --port 0 --http-port "${ports[9]}" \
  --source shop=s3://models --source "disk=$root/samples" --url-key-file keys \
  --allow-origin http://shop.localhost,http://shop.example --log-level warn &
await "the server" curl --silent --fail "$http/readyz"
link() { "$framewire" sign --url-key-file keys --base-url "$http" "$@"; }

radio=$(link shop/radio.glb --size 128)
expect 200 "$radio" --etag-save etag
is_picture body
expect 304 "$radio" --etag-compare etag
put triangle.obj models/radio.glb
expect 200 "$radio" --etag-compare etag
expect 404 "$(link shop/none.glb)"
link --size 8 --strict shop/many/{'a b+c',100%,'q?&=#',é/模型,painted}.obj >report
count signature= 5
while read -r url; do expect 200 "$url"; done <report

PORT=${ports[9]} KEY=key UPLOAD_URL=$filer/models/ node "$root/server/src/test/js/embed.test.mjs" >report ||
  fail "the embedded viewer failed: $(cat report)"

expect 502 "$(link shop/large.stl)"
grep --quiet SOURCE_FAILED body || fail "a dead store is not explained: $(cat body)"
! kill -0 "$weed" 2>/dev/null || fail "the store did not die"
expect 200 "$(link disk/radio.glb --size 8)"
say "sources work on SeaweedFS"
