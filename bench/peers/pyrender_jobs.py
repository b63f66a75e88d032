"""A warm pyrender that takes jobs as `run` describes: a thumbnail, or one view of a data set."""
import functools
import json
import os
import sys

import numpy as np
import pyrender
import trimesh
from PIL import Image

FOV = np.radians(30)
OPENCV_TO_OPENGL = np.diag([1, -1, -1, 1])
renderer_of_size = functools.cache(pyrender.OffscreenRenderer)


def thumbnail(job):
    model = trimesh.load(job["model"], force="scene")
    scene = pyrender.Scene.from_trimesh_scene(model, bg_color=[0] * 4, ambient_light=[0.3] * 3)
    distance = np.linalg.norm(model.extents) / 2 / np.sin(FOV / 2)
    eye = trimesh.transformations.euler_matrix(np.radians(-20), np.radians(30), 0)
    eye[:3, 3] = model.bounds.mean(0) + distance * eye[:3, 2]
    scene.add(pyrender.PerspectiveCamera(FOV, znear=distance / 100, zfar=3 * distance), pose=eye)
    scene.add(pyrender.DirectionalLight(intensity=3), pose=eye)
    color, _ = renderer_of_size(job["width"], job["height"]).render(scene, pyrender.RenderFlags.RGBA)
    Image.fromarray(color).save(job["output"], compress_level=1)


@functools.cache
def load_objects(models, pose, intrinsics):
    """The scene, each object's node, and the mask's colour for each mesh."""
    scene = pyrender.Scene(bg_color=[0] * 4, ambient_light=[0.3] * 3)
    objects, labels = [], {}
    for label, path in enumerate(models, 1):
        objects.append(pyrender.Node())
        scene.add_node(objects[-1])
        model = trimesh.load(path, force="scene")
        for name in model.graph.nodes_geometry:
            matrix, geometry = model.graph[name]
            mesh = pyrender.Mesh.from_trimesh(model.geometry[geometry])
            labels[scene.add(mesh, pose=matrix, parent_node=objects[-1])] = (label, 0, 0)
    eye = np.reshape(pose, (4, 4)) @ OPENCV_TO_OPENGL
    fx, fy, cx, cy = intrinsics
    scene.add(pyrender.IntrinsicsCamera(fx, fy, cx + 0.5, cy + 0.5), pose=eye)
    scene.add(pyrender.DirectionalLight(intensity=3), pose=eye)
    return scene, objects, labels


def dataset_view(job):
    scene, objects, labels = load_objects(*(tuple(job[key]) for key in ("models", "pose", "intrinsics")))
    for node, matrix in zip(objects, job["matrices"]):
        scene.set_pose(node, np.reshape(matrix, (4, 4)))
    renderer = renderer_of_size(job["width"], job["height"])
    color, _depth = renderer.render(scene, pyrender.RenderFlags.RGBA)
    mask, _ = renderer.render(scene, pyrender.RenderFlags.SEG, labels)
    if "output" in job:
        Image.fromarray(color).save(job["output"])
        Image.fromarray(mask).save(job["output"] + ".mask.png")


for line in sys.stdin:
    request = json.loads(line)
    (dataset_view if "models" in request else thumbnail)(request)
    print(0, flush=True)
# PyOpenGL fails noisily in the interpreter's own shutdown.
os._exit(0)
