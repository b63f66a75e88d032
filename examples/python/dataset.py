"""Renders colour, depth and masks of moving objects as numpy arrays, with stock grpcio.

python -m grpc_tools.protoc -Iproto/src/main/proto --python_out=. --grpc_python_out=. \
    proto/src/main/proto/framewire/v1/*.proto
PYTHONPATH=. python examples/python/dataset.py localhost:7411 samples/radio.glb dataset.npz
"""
import hashlib
import sys
from pathlib import Path

import grpc
import numpy as np

from framewire.v1 import asset_pb2, render_pb2, render_pb2_grpc, view_pb2

WIDTH, HEIGHT, VIEWS = 640, 480, 4
CHANNELS = {
    view_pb2.CHANNEL_COLOR: ("color", np.dtype((np.uint8, 4))),
    view_pb2.CHANNEL_DEPTH: ("depth", np.dtype("<f4")),
    view_pb2.CHANNEL_OBJECT: ("mask", np.dtype("<u4")),
}
# OpenCV's conventions. The camera stands 1.2 m from the origin, and looks along -Z.
POSE = np.array([[1, 0, 0, 0], [0, -1, 0, 0.1], [0, 0, -1, 1.2], [0, 0, 0, 1]])
INTRINSICS = [600, 600, 319.5, 239.5]


def requests(model: Path):
    content = model.read_bytes()
    digest = asset_pb2.Digest(sha256=hashlib.sha256(content).hexdigest(), size=len(content))
    yield render_pb2.RenderRequest(file=digest)
    for start in range(0, len(content), 1 << 20):
        yield render_pb2.RenderRequest(data=content[start : start + (1 << 20)])

    job = render_pb2.RenderJob()
    job.scene.models.add(root=model.name, files={model.name: digest}, complete=True)
    for name in ("left", "right"):
        job.scene.objects.add(name=name, model=0)
    for step in range(VIEWS):
        turn = [0, np.sin(step / 4), 0, np.cos(step / 4)]
        moves = [
            {"name": "left", "transform": {"translation": [-0.2, 0, 0], "rotation": turn}},
            {"name": "right", "transform": {"translation": [0.2, 0, -0.1 * step]}},
        ]
        camera = {"pose": POSE.ravel(), "intrinsics": INTRINSICS}
        for channel in CHANNELS:
            job.views.add(width=WIDTH, height=HEIGHT, camera=camera, objects=moves,
                          channel=channel, format=view_pb2.FORMAT_RAW)
    yield render_pb2.RenderRequest(job=job)


def main(server: str, model: str, output: str) -> None:
    arrays = {name: [] for name, _ in CHANNELS.values()}
    with grpc.insecure_channel(server) as connection:
        for reply in render_pb2_grpc.RenderServiceStub(connection).Render(requests(Path(model))):
            if reply.HasField("frame_start"):
                (name, pixel), data = CHANNELS[reply.frame_start.channel], bytearray()
            elif reply.HasField("frame_end"):
                arrays[name].append(np.ndarray((HEIGHT, WIDTH), pixel, data))
            else:
                data += reply.data
    np.savez(output, **arrays)


main(*sys.argv[1:])
