package dev.framewire.server.render;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.render.Extras.Attribute;
import dev.framewire.server.scene.View;
import java.util.List;
import java.util.function.Consumer;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/** Records the drawing of lists of shapes through one shot into one target. */
final class ScenePass {
  private static final int FRAME_FLOATS = 2 * 16 + 4 * 5;

  /** In the frame's own passes, even a faint surface has a depth and an id, and can be picked. */
  private static final double FAINTEST_SURFACE = 0.05;

  private final Recording recording;
  private final Target target;
  private final Shot shot;
  private final Arena.Range frame;

  /** {@code backdrop} is the shot with which the scene behind glass was taken, if there is one. */
  ScenePass(Recording recording, Target target, Shot shot, @Nullable Shot backdrop) {
    this.recording = recording;
    this.target = target;
    this.shot = shot;
    frame = recording.arena().put(frameBlock(backdrop == null ? shot : backdrop));
  }

  /** The block of frame.glsl. */
  Arena.Range frame() {
    return frame;
  }

  /** Adds a list's tasks. Each starts with {@code setUp}, for its state and its lighting. */
  void draw(DrawList list, Consumer<Pass> setUp) {
    if (list.isEmpty()) {
      return;
    }
    recording.arena().put(list.instances());
    for (DrawList.Group group : list.groups()) {
      recording.materials().of(group.look());
      if (group.shape() instanceof ModelShape shape) {
        shape.stage(recording.arena());
      }
    }
    for (List<DrawList.Call> calls : list.steps()) {
      long triangles = 0;
      long pixels = 0;
      for (DrawList.Call call : calls) {
        long touched = pixels(call);
        triangles += touched > 0 ? call.cost() : 0;
        pixels += touched;
      }
      if (triangles > 0) {
        // Storing a surface costs a fraction of shading it.
        int saving = calls.get(0).group().look().isDeferred() ? 8 : 1;
        addBands(
            shot.viewport(),
            triangles,
            Math.min(pixels, Regions.pixels(shot.viewport())) / saving,
            pass -> issue(pass, list, calls, setUp));
      }
    }
  }

  /** Adds one task with a shader of the caller's own. */
  void draw(Consumer<Pass> commands) {
    addBands(shot.viewport(), 0, Regions.pixels(shot.viewport()) / 4, commands);
  }

  /** The same, but only around a part of the frame. */
  void drawWithin(Region area, Consumer<Pass> commands) {
    Region part = shot.showing(Regions.grow(area, recording.plan().margin()));
    addBands(part, 0, Regions.pixels(part), commands);
  }

  /** A few triangles that cover many pixels are drawn in bands, to keep steps short. */
  private void addBands(Region part, long triangles, long pixels, Consumer<Pass> commands) {
    Region viewport = shot.viewport();
    long shading = shot.window() == null ? pixels / 16 : pixels / 2;
    long bands =
        Math.max(1, shading / Math.max(recording.plan().policy().stepCost(), 8 * triangles));
    int rows = (int) ((part.height() + bands - 1) / bands + 63) / 64 * 64;
    for (int y = 0; y < part.height(); y += rows) {
      Region band =
          Regions.intersection(part, new Region(part.x(), part.y() + y, part.width(), rows));
      recording.add(
          triangles + shading / bands,
          () ->
              recording.draw(
                  target,
                  viewport,
                  pass -> {
                    if (!band.equals(viewport)) {
                      pass.scissor(band);
                    }
                    frame.bind(pass, 0);
                    commands.accept(pass);
                  }));
    }
  }

  /** The most pixels that a call may touch. */
  private long pixels(DrawList.Call call) {
    Region window = shot.window();
    if (window == null) {
      return Regions.pixels(shot.viewport());
    }
    Region touched =
        Regions.intersection(Regions.grow(call.area(), recording.plan().margin()), window);
    return (long) Math.ceil(Regions.pixels(touched) * shot.scale() * shot.scale());
  }

  private void issue(Pass pass, DrawList list, List<DrawList.Call> calls, Consumer<Pass> setUp) {
    setUp.accept(pass);
    pass.lineWidth((float) Math.max(1, shot.scale()));
    Attribute instances = recording.arena().attribute(list.instances(), DrawList.INSTANCE_FLOATS);
    Materials.Bound current = null;
    for (DrawList.Call call : calls) {
      if (pixels(call) == 0) {
        continue;
      }
      Materials.Bound material = recording.materials().of(call.group().look());
      if (!material.equals(current)) {
        material.bind(pass);
        current = material;
      }
      for (int row = 0; row < 4; row++) {
        long offset =
            instances.offset() + (long) call.firstInstance() * instances.stride() + 16L * row;
        pass.attribute(4 + row, 4, instances.buffer(), offset, instances.stride(), true);
      }
      issue(pass, call);
    }
  }

  private void issue(Pass pass, DrawList.Call call) {
    Look look = call.group().look();
    Shape shape = call.group().shape();
    Shape.Arrays arrays = shape.arrays(recording.resources(), recording.arena());
    feed(pass, 0, 3, arrays.positions());
    feed(pass, 1, 3, arrays.normals());
    feed(pass, 2, 4, look.readsTangents() ? arrays.tangents() : null);
    feed(pass, 3, 4, look.readsColors() ? arrays.colors() : null);
    List<Maps.UvSet> sets = look.maps().uvSets();
    for (int i = 0; i < Maps.MOST_UV_SETS; i++) {
      feed(
          pass,
          Maps.FIRST_ATTRIBUTE + i,
          2,
          i < sets.size() ? arrays.uvSets().get(sets.get(i).set()) : null);
    }
    pass.faces(call.cull(), !call.group().mirrored());
    Pass.Topology topology =
        switch (shape.traits().mode()) {
          case POINTS -> Pass.Topology.POINTS;
          case LINES -> Pass.Topology.LINES;
          case TRIANGLES -> Pass.Topology.TRIANGLES;
        };
    Attribute indices = arrays.indices();
    if (indices == null) {
      pass.draw(topology, call.first(), call.count(), call.instances());
    } else {
      pass.draw(
          topology,
          indices.buffer(),
          indices.offset() + 4L * call.first(),
          call.count(),
          call.instances());
    }
  }

  private static void feed(Pass pass, int location, int floats, @Nullable Attribute attribute) {
    if (attribute == null) {
      pass.zero(location);
    } else {
      pass.attribute(
          location, floats, attribute.buffer(), attribute.offset(), attribute.stride(), false);
    }
  }

  private float[] frameBlock(Shot backdrop) {
    FramePlan plan = recording.plan();
    View view = plan.view();
    Lens lens = shot.lens();
    double unit = 1 / plan.stage().scale();
    Vector3d eye = plan.stage().place(lens.eye());
    int height = shot.window() == null ? shot.viewport().height() : view.height();
    var block = new Floats(FRAME_FLOATS).add(shot.clip()).add(backdrop.textureFromStage());
    block.add(lens.orthographic() ? lens.back() : eye, lens.orthographic() ? 0 : 1);
    block.add(new Vector3d(lens.back()).negate(), eye.dot(lens.back()));
    block.add(
        lens.near() * unit,
        lens.far() * unit,
        plan.stage().scale(),
        2 * lens.halfHeight() * (lens.orthographic() ? unit : 1) / height);
    block.add(
        view.exposure(),
        plan.policy().mipBias(view.quality()),
        shot.window() == null ? 0.5 : FAINTEST_SURFACE,
        Math.log(Math.max(view.width(), view.height()) * backdrop.scale()) / Math.log(2));
    block.add(shot.scale()).add(plan.largestPoint());
    Reflections reflections = plan.reflections();
    if (reflections != null) {
      block
          .add(ReflectionMaps.size(reflections.environment()))
          .add(reflections.environment().sweep());
    }
    return block.toArray();
  }
}
