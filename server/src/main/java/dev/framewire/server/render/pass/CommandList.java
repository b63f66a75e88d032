package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.render.device.Regions;
import dev.framewire.server.render.device.RenderTarget;
import dev.framewire.server.render.device.Resources;
import dev.framewire.server.render.device.Shader;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.scene.ModelShape;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A drawing as a list of tasks. Passes first add their tasks and their data; then steps run them.
 */
final class CommandList implements Drawing {
  private record Task(long cost, Runnable work, BooleanSupplier wanted) {}

  private final Renderer renderer;
  private final FramePlan plan;
  private final Resources resources;
  private final UniformArena arena;
  private final MaterialBindings materials;
  private final Deque<Task> tasks = new ArrayDeque<>();
  private final List<RenderTarget> targets = new ArrayList<>();
  private BooleanSupplier condition = () -> true;
  private final List<Buffer> buffers = new ArrayList<>();
  private final DeformPass deformPass = new DeformPass(this);
  private final CulledDraws culledDraws;
  private final Set<DrawList> prepared = new HashSet<>();
  private boolean uploaded;
  private @Nullable Picture picture;

  /** Brings the picture up to date with the tasks that have run. */
  private @Nullable Runnable resolve;

  CommandList(Renderer renderer, FramePlan plan, Resources resources) {
    this.renderer = renderer;
    this.plan = plan;
    this.resources = resources;
    arena = new UniformArena(plan.policy().features());
    materials = new MaterialBindings(plan, resources, arena);
    culledDraws = new CulledDraws(this, renderer.staging());
  }

  FramePlan plan() {
    return plan;
  }

  Resources resources() {
    return resources;
  }

  UniformArena arena() {
    return arena;
  }

  MaterialBindings materials() {
    return materials;
  }

  CulledDraws culledDraws() {
    return culledDraws;
  }

  DeformPass deformPass() {
    return deformPass;
  }

  /** Gathers what a list's calls read, and poses its shapes: once, however often it is drawn. */
  void prepare(DrawList list) {
    if (!prepared.add(list)) {
      return;
    }
    arena.put(list.instances());
    for (DrawList.Group group : list.groups()) {
      materials.of(group.permutation());
      if (group.shape() instanceof ModelShape shape) {
        deformPass.add(shape);
      } else {
        group.shape().upload(arena);
      }
    }
  }

  /** A buffer that is this drawing's until it closes. */
  Buffer buffer(long size) {
    buffers.add(renderer.pool().buffer(size));
    return buffers.get(buffers.size() - 1);
  }

  /** Adds a pass of compute programs. */
  void compute(long cost, Consumer<Pass> commands) {
    add(
        cost,
        () -> {
          try (Pass pass = renderer.drawState().beginCompute()) {
            commands.accept(pass);
          }
        });
  }

  /** A target that is this drawing's until it closes. */
  RenderTarget target(RenderTarget.Spec spec) {
    targets.add(renderer.pool().exactly(spec));
    return targets.get(targets.size() - 1);
  }

  RenderTarget targetOfAtLeast(RenderTarget.Spec spec) {
    targets.add(renderer.pool().atLeast(spec));
    return targets.get(targets.size() - 1);
  }

  /**
   * A target whose contents outlive the drawing. {@code record} adds the tasks that fill it, and is
   * not called if the pool still has a target that was filled under an equal key.
   */
  RenderTarget cachedTarget(Object key, RenderTarget.Spec spec, Consumer<RenderTarget> record) {
    RenderTarget kept = renderer.pool().showing(key, spec);
    if (kept != null) {
      targets.add(kept);
      return kept;
    }
    RenderTarget target = target(spec);
    record.accept(target);
    add(0, () -> renderer.pool().label(target, key));
    return target;
  }

  /** Adds work whose cost is about that of so many triangles. */
  void add(long cost, Runnable work) {
    tasks.add(new Task(cost, work, condition));
  }

  /** Records tasks that are skipped if the condition is false when their turn comes. Not nested. */
  void onlyIf(BooleanSupplier wanted, Runnable record) {
    BooleanSupplier outer = condition;
    condition = wanted;
    record.run();
    condition = outer;
  }

  /** Adds the clearing of a whole target: its colour, and its depth if it has one. */
  void clear(RenderTarget target, float red, float green, float blue, float alpha) {
    add(
        Regions.pixels(target.whole()) / 64,
        () -> {
          if (target.spec().color() != null) {
            target.framebuffer().clear(red, green, blue, alpha);
          }
          if (target.spec().depth() != null) {
            draw(target, target.whole(), Pass::clearDepth);
          }
        });
  }

  /** As {@link #clear}, to zero, for a target with integer colours and a depth buffer. */
  void clearIntegers(RenderTarget target) {
    add(
        Regions.pixels(target.whole()) / 64,
        () ->
            draw(
                target,
                target.whole(),
                pass -> {
                  pass.clearIntegers();
                  pass.clearDepth();
                }));
  }

  /** Adds a shader's pass over a viewport. */
  void fill(RenderTarget target, Region viewport, Shader shader, Consumer<Pass> inputs) {
    add(Regions.pixels(viewport) / 4, () -> fillNow(target, viewport, shader, inputs));
  }

  /** Only a task may call this. */
  void fillNow(RenderTarget target, Region viewport, Shader shader, Consumer<Pass> inputs) {
    draw(
        target,
        viewport,
        pass -> {
          pass.program(resources.get(shader));
          inputs.accept(pass);
          pass.draw(Pass.Topology.TRIANGLES, 0, 3, 1);
        });
  }

  /** Only a task may call this. */
  void draw(RenderTarget target, Region viewport, Consumer<Pass> commands) {
    try (Pass pass = target.begin(renderer.drawState(), viewport)) {
      commands.accept(pass);
    }
  }

  /**
   * Marks a point from which there is a picture.
   *
   * @param last the work that makes it, which is done only if the picture is asked for
   */
  void show(RenderTarget target, int x, int y, Runnable last) {
    add(
        0,
        () -> {
          picture = new Picture(target.framebuffer(), target.color(), x, y);
          resolve = last;
        });
  }

  @Override
  public boolean step() {
    if (!uploaded && arena.size() > 0) {
      uploaded = true;
      arena.upload(buffer(arena.size()), renderer.staging());
    }
    long room = plan.policy().stepCost();
    for (boolean first = true;
        !tasks.isEmpty() && (first || tasks.element().cost() <= Math.max(0, room));
        first = false) {
      Task task = tasks.remove();
      if (task.wanted().getAsBoolean()) {
        room -= task.cost();
        task.work().run();
      }
    }
    if (tasks.isEmpty()) {
      resolve();
    }
    return tasks.isEmpty();
  }

  @Override
  public boolean hasPicture() {
    return picture != null;
  }

  @Override
  public Picture picture() {
    if (picture == null) {
      throw new IllegalStateException("there is no picture yet");
    }
    resolve();
    return picture;
  }

  @Override
  public void close() {
    targets.forEach(renderer.pool()::release);
    targets.clear();
    buffers.forEach(renderer.pool()::release);
    buffers.clear();
    tasks.clear();

    picture = null;
    resolve = null;
  }

  private void resolve() {
    if (resolve != null) {
      resolve.run();
      resolve = null;
    }
  }
}
