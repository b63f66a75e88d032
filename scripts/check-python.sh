#!/usr/bin/env bash
# Runs the Python example of docs/scenes.md with stock grpcio, and checks its arrays.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=scripts/check.sh
. "$root/scripts/check.sh"

conda_tools python python=3.12 grpcio grpcio-tools numpy || fail "this needs micromamba, for grpcio-tools"
cd "$root"
python -m grpc_tools.protoc -Iproto/src/main/proto "--python_out=$scratch" "--grpc_python_out=$scratch" \
  proto/src/main/proto/framewire/v1/*.proto
./framewire serve --port 0 --http-port 0 2>"$scratch/log" &
await "the server" grep -q 'gRPC on' "$scratch/log"
address=$(grep -oP 'gRPC on \K\S+:[0-9]+' "$scratch/log")
PYTHONPATH=$scratch python examples/python/dataset.py "$address" samples/radio.glb "$scratch/dataset.npz"
python - "$scratch/dataset.npz" <<'PYTHON'
import sys
import numpy as np

arrays = np.load(sys.argv[1])
color, depth, mask = arrays["color"], arrays["depth"], arrays["mask"]
assert color.shape == (4, 480, 640, 4) and depth.shape == mask.shape == (4, 480, 640)
assert ((depth > 0) == (mask > 0)).all() and (color[..., 3][mask > 0] > 0).all()
assert set(np.unique(mask[:, :, :320])) == {0, 1} and set(np.unique(mask[:, :, 320:])) == {0, 2}
steps = np.diff([np.median(depth[view][mask[view] == 2]) for view in range(4)])
assert np.allclose(steps, 0.1, atol=0.01), steps
PYTHON
say "the Python example's arrays are right"
