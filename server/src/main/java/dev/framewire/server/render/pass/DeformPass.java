package dev.framewire.server.render.pass;

import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.GlApi;
import dev.framewire.server.gl.Program;
import dev.framewire.server.render.device.FloatWriter;
import dev.framewire.server.render.device.Resource;
import dev.framewire.server.render.device.Shader;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.device.VertexAttribute;
import dev.framewire.server.render.scene.ModelShape;
import dev.framewire.server.render.scene.Shape;
import dev.framewire.server.transfer.Upload;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Records the morphing and skinning of a drawing's shapes on the device. Each is posed once, by a
 * compute shader, however many passes then draw it; only its joints and weights are uploaded.
 */
final class DeformPass {
  private static final int POSED_STRIDE = 4 * DeformationSource.VERTEX_FLOATS;

  /** So many vertices also keep every range at a multiple of 256 bytes. */
  private static final int GROUP_SIZE = 64;

  /** Well within what every device allows a storage block. */
  private static final int MAX_RANGE = 32 << 20;

  /** The program of deform.comp. */
  record Kernel() implements Resource<Program> {
    static String source(GlApi api) {
      return Shader.source("deform.comp", api, List.of());
    }

    @Override
    public @Nullable Object owner() {
      return null;
    }

    @Override
    public long estimatedBytes() {
      return 1 << 20;
    }

    @Override
    public Program load(Upload upload) {
      return upload.create(gl -> Program.compute(gl, source(gl.features().api())));
    }
  }

  private final CommandList commandList;

  /** Where each shape's vertices are in {@link #posed}. */
  private final Map<Shape, Long> offsets = new HashMap<>();

  private long size;
  private @Nullable Buffer posed;

  DeformPass(CommandList commandList) {
    this.commandList = commandList;
  }

  /** What must be loaded to pose a shape: nothing, for most. */
  static List<Resource<?>> needs(Shape shape) {
    return shape instanceof ModelShape model && model.deformation() != null
        ? List.of(new Kernel(), DeformationSource.of(model))
        : List.of();
  }

  /** Adds the tasks that pose a shape, unless it is not deformed or has them already. */
  void add(ModelShape shape) {
    ModelShape.Deformation deformation = offsets.containsKey(shape) ? null : shape.deformation();
    if (deformation == null) {
      return;
    }
    var source = DeformationSource.of(shape);
    int vertices = shape.primitive().vertexCount();
    long start = size;
    offsets.put(shape, start);
    size += (long) groups(vertices) * GROUP_SIZE * POSED_STRIDE;

    float[] pose = pose(source, deformation);
    UniformArena.Range poseRange = commandList.arena().putStorage(pose);
    int targets = (pose.length - deformation.joints().length) / 4 - 1;
    long stride = 4L * source.stride();
    int most = GROUP_SIZE * (int) Math.max(1, MAX_RANGE / (GROUP_SIZE * stride));
    for (int next = 0; next < vertices; next += most) {
      long first = next;
      int count = Math.min(most, vertices - next);
      UniformArena.Range batch =
          commandList
              .arena()
              .put(
                  new FloatWriter(12)
                      .add(
                          count,
                          source.stride(),
                          deformation.joints().length == 0 ? 0 : source.influences(),
                          targets)
                      .add(deformation.offset())
                      .add(deformation.mirrored() ? -1 : 1)
                      .add(source.targetParts())
                      .toArray());
      commandList.compute(
          4 * commandList.plan().policy().callCost() + count * (2L + targets / 4),
          pass -> {
            pass.program(commandList.resources().get(new Kernel()));
            batch.bind(pass, 0);
            pass.storage(0, commandList.resources().get(source), first * stride, count * stride);
            pass.storage(1, poseRange.buffer(), poseRange.offset(), 4L * pose.length);
            pass.storage(2, posed(), start + first * POSED_STRIDE, (long) count * POSED_STRIDE);
            pass.dispatch(groups(count));
          });
    }
  }

  /** A shape's arrays, with the posed ones in place if it was added. Only a task may call this. */
  Shape.Arrays arrays(Shape shape) {
    Long offset = offsets.get(shape);
    if (offset == null) {
      return shape.arrays(commandList.resources(), commandList.arena());
    }
    Shape.Arrays stored = shape.arrays(commandList.resources(), commandList.arena());
    return new Shape.Arrays(
        new VertexAttribute(posed(), offset, POSED_STRIDE),
        stored.normals() == null ? null : new VertexAttribute(posed(), offset + 12, POSED_STRIDE),
        stored.tangents() == null ? null : new VertexAttribute(posed(), offset + 24, POSED_STRIDE),
        stored.colors(),
        stored.uvSets(),
        stored.indices());
  }

  /** It is taken by the first task, when all the shapes are known. */
  private Buffer posed() {
    if (posed == null) {
      posed = commandList.buffer(size);
    }
    return posed;
  }

  /** The Pose block of deform.comp, with one spare element, as a range may not be empty. */
  private static float[] pose(DeformationSource source, ModelShape.Deformation deformation) {
    float[] weights = deformation.weights();
    int[] active = IntStream.range(0, weights.length).filter(i -> weights[i] != 0).toArray();
    int targetFloats = 3 * source.targetParts();
    var block = new FloatWriter(4 * active.length + deformation.joints().length + 4);
    for (int target : active) {
      block.add(source.firstTarget() + target * targetFloats, weights[target], 0, 0);
    }
    return block.add(deformation.joints()).toArray();
  }

  private static int groups(int vertices) {
    return (vertices + GROUP_SIZE - 1) / GROUP_SIZE;
  }
}
