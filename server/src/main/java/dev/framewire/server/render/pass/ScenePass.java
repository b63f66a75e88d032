package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.device.FloatWriter;
import dev.framewire.server.render.device.Regions;
import dev.framewire.server.render.device.RenderTarget;
import dev.framewire.server.render.device.Shader;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.device.VertexAttribute;
import dev.framewire.server.render.material.MaterialPermutation;
import dev.framewire.server.render.material.MaterialTextures;
import dev.framewire.server.render.scene.Shape;
import dev.framewire.server.render.section.Section;
import dev.framewire.server.scene.View;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/** Records the drawing of lists of shapes through one view into one target. */
final class ScenePass {
  private static final int FRAME_FLOATS = 2 * 16 + 22;

  /** In the frame's own passes, even a faint surface has a depth and an id, and can be picked. */
  private static final double FAINTEST_SURFACE = 0.05;

  private final CommandList commandList;
  private final RenderTarget target;
  private final RenderView renderView;
  private final UniformArena.Range frame;

  /** {@code backdrop} is the view with which the transmission backdrop was drawn, if any. */
  ScenePass(
      CommandList commandList,
      RenderTarget target,
      RenderView renderView,
      @Nullable RenderView backdrop) {
    this.commandList = commandList;
    this.target = target;
    this.renderView = renderView;
    frame = commandList.arena().put(frameBlock(backdrop == null ? renderView : backdrop));
  }

  private ScenePass(ScenePass other, RenderTarget target) {
    commandList = other.commandList;
    this.target = target;
    renderView = other.renderView;
    frame = other.frame;
  }

  RenderTarget target() {
    return target;
  }

  /** The same view, into another target. */
  ScenePass into(RenderTarget other) {
    return new ScenePass(this, other);
  }

  /** The block of frame.glsl. */
  UniformArena.Range frame() {
    return frame;
  }

  /** Adds a list's tasks. Each starts with {@code setUp}, for its state and its lighting. */
  void draw(DrawList list, Consumer<Pass> setUp) {
    draw(list, MaterialPermutation::shader, setUp);
  }

  /** The same, with other programs. A permutation that gets none is left out. */
  void draw(
      DrawList list,
      Function<MaterialPermutation, @Nullable Shader> shaders,
      Consumer<Pass> setUp) {
    if (list.isEmpty()) {
      return;
    }
    commandList.prepare(list);
    for (List<DrawList.Call> calls : list.steps()) {
      long triangles = 0;
      long pixels = 0;
      for (DrawList.Call call : calls) {
        long touched = shaders.apply(call.group().permutation()) == null ? 0 : pixels(call);
        triangles += touched > 0 ? call.cost() : 0;
        pixels += touched;
      }
      if (triangles > 0) {
        // Writing the G-buffer costs a fraction of shading.
        int saving = calls.get(0).group().permutation().isDeferred() ? 8 : 1;
        addBands(
            renderView.viewport(),
            triangles,
            Math.min(pixels, Regions.pixels(renderView.viewport())) / saving,
            pass -> issue(pass, list, calls, shaders, setUp));
      }
    }
  }

  /** Adds one task with a shader of the caller's own. */
  void draw(Consumer<Pass> commands) {
    addBands(renderView.viewport(), 0, Regions.pixels(renderView.viewport()) / 4, commands);
  }

  /** The same, but only around a part of the frame. */
  void drawWithin(Region area, Consumer<Pass> commands) {
    Region part = renderView.showing(Regions.grow(area, commandList.plan().margin()));
    addBands(part, 0, Regions.pixels(part), commands);
  }

  /** The pixels of the target that a list may touch. */
  Region touched(DrawList list) {
    Region area = list.areas().values().stream().reduce(Regions.EMPTY, Regions::union);
    return renderView.showing(Regions.grow(area, commandList.plan().margin()));
  }

  /** A few triangles that cover many pixels are drawn in bands, to keep steps short. */
  private void addBands(Region part, long triangles, long pixels, Consumer<Pass> commands) {
    Region viewport = renderView.viewport();
    long shading = renderView.window() == null ? pixels / 16 : pixels / 2;
    long bands =
        Math.max(1, shading / Math.max(commandList.plan().policy().stepCost(), 8 * triangles));
    int rows = (int) ((part.height() + bands - 1) / bands + 63) / 64 * 64;
    for (int y = 0; y < part.height(); y += rows) {
      Region band =
          Regions.intersection(part, new Region(part.x(), part.y() + y, part.width(), rows));
      commandList.add(
          triangles + shading / bands,
          () ->
              commandList.draw(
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
    Region window = renderView.window();
    if (window == null) {
      return Regions.pixels(renderView.viewport());
    }
    Region touched =
        Regions.intersection(Regions.grow(call.area(), commandList.plan().margin()), window);
    return (long) Math.ceil(Regions.pixels(touched) * renderView.scale() * renderView.scale());
  }

  private void issue(
      Pass pass,
      DrawList list,
      List<DrawList.Call> calls,
      Function<MaterialPermutation, @Nullable Shader> shaders,
      Consumer<Pass> setUp) {
    setUp.accept(pass);
    pass.lineWidth((float) Math.max(1, renderView.scale()));
    UniformArena.Range instances = commandList.arena().put(list.instances());

    MaterialPermutation current = null;
    for (DrawList.Call call : calls) {
      MaterialPermutation permutation = call.group().permutation();
      Shader shader = shaders.apply(permutation);
      if (shader == null || pixels(call) == 0) {
        continue;
      }
      if (permutation != current) {
        current = permutation;
        commandList.materials().of(permutation).bind(pass, commandList.resources().get(shader));
        pass.sampleShading(target.spec().samples() > 1 && permutation.discards());
      }
      pass.instanceAttributes(
          4,
          DrawList.INSTANCE_FLOATS / 4,
          instances.buffer(),
          instances.offset() + 4L * DrawList.INSTANCE_FLOATS * call.firstInstance());
      issue(pass, list, call);
    }
  }

  private void issue(Pass pass, DrawList list, DrawList.Call call) {
    MaterialPermutation permutation = call.group().permutation();
    Shape shape = call.group().shape();
    Shape.Arrays arrays = commandList.deformPass().arrays(shape);
    feed(pass, 0, 3, arrays.positions());
    feed(pass, 1, 3, arrays.normals());
    feed(pass, 2, 4, permutation.readsTangents() ? arrays.tangents() : null);
    feed(pass, 3, 4, permutation.readsColors() ? arrays.colors() : null);
    List<MaterialTextures.UvSet> sets = permutation.textures().uvSets();
    for (int i = 0; i < MaterialTextures.MAX_UV_SETS; i++) {
      feed(
          pass,
          MaterialTextures.FIRST_ATTRIBUTE + i,
          2,
          i < sets.size() ? arrays.uvSets().get(sets.get(i).set()) : null);
    }
    pass.faces(call.cull(), !call.group().mirrored());
    if (commandList.culledDraws().draw(pass, list, call, renderView)) {
      return;
    }
    Pass.Topology topology =
        switch (shape.traits().mode()) {
          case POINTS -> Pass.Topology.POINTS;
          case LINES -> Pass.Topology.LINES;
          case TRIANGLES -> Pass.Topology.TRIANGLES;
        };
    VertexAttribute indices = arrays.indices();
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

  private static void feed(
      Pass pass, int location, int floats, @Nullable VertexAttribute attribute) {
    if (attribute == null) {
      pass.zero(location);
    } else {
      pass.attribute(location, floats, attribute.buffer(), attribute.offset(), attribute.stride());
    }
  }

  private float[] frameBlock(RenderView backdrop) {
    FramePlan plan = commandList.plan();
    View view = plan.view();
    Frustum frustum = renderView.frustum();
    double unit = 1 / renderView.space().scale();
    Vector3d eye = renderView.space().fromWorld(frustum.eye());
    int height = renderView.window() == null ? renderView.viewport().height() : view.height();
    float[] lightingFields = plan.lighting().frameFields();
    var block =
        new FloatWriter((FRAME_FLOATS + lightingFields.length + 3) / 4 * 4)
            .add(renderView.clip())
            .add(backdrop.textureFromRenderSpace());
    block.add(frustum.orthographic() ? frustum.back() : eye, frustum.orthographic() ? 0 : 1);
    block.add(new Vector3d(frustum.back()).negate(), eye.dot(frustum.back()));
    Section section = plan.section();
    block.add(section == null ? new float[4] : section.plane(renderView.space()));
    block.add(
        frustum.near() * unit,
        frustum.far() * unit,
        renderView.space().scale(),
        2 * frustum.halfHeight() * (frustum.orthographic() ? unit : 1) / height);
    block.add(
        view.exposure(),
        plan.policy().mipBias(view.quality()),
        renderView.window() == null ? 0.5 : FAINTEST_SURFACE,
        Math.log(Math.max(view.width(), view.height()) * backdrop.scale()) / Math.log(2));
    block.add(renderView.scale()).add(plan.largestPoint());
    return block.add(lightingFields).toArray();
  }
}
