package dev.framewire.server.render.pass;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.Driver;
import dev.framewire.server.gl.Egl;
import dev.framewire.server.gl.Features;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.gl.GlApi;
import dev.framewire.server.gl.GlThread;
import dev.framewire.server.gl.ShareGroup;
import dev.framewire.server.render.device.Resource;
import dev.framewire.server.render.device.Resources;
import dev.framewire.server.render.lighting.Environment;
import dev.framewire.server.render.scene.Model;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.render.scene.SceneOverrides;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.View;
import dev.framewire.server.transfer.BufferPool;
import dev.framewire.server.transfer.Lease;
import dev.framewire.server.transfer.Loader;
import dev.framewire.server.transfer.Upload;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** A renderer on a real context, which loads what a plan needs and reads its picture back. */
final class TestRenderer implements AutoCloseable {
  private final ShareGroup group;
  private final Loader loader;
  private final GlThread thread;
  private final BufferPool packs;
  private final Renderer renderer;
  private final Map<Resource<?>, Object> loaded = new HashMap<>();
  private final Features features;
  private final AtomicInteger allocations = new AtomicInteger();

  TestRenderer(GlApi api) {
    this(api, UnaryOperator.identity());
  }

  /** Plans and loads as if the device had other features. */
  TestRenderer(GlApi api, UnaryOperator<Features> pretend) {
    var driver =
        new Driver() {
          @Override
          public int allocationError(int error, long bytes) {
            allocations.incrementAndGet();
            return error;
          }
        };
    group = ShareGroup.open(Egl.select(List.of()).get(0), api, driver);
    loader = new Loader("test", group, () -> {});
    thread = new GlThread("test", group, () -> {});
    packs = new BufferPool(thread, Buffer.Usage.PACK, 64 << 20);
    renderer = onDevice(Renderer::new);
    features = pretend.apply(thread.features());
  }

  static Features asHardware(Features real) {
    return changed(real, real.renderer(), true);
  }

  /** The same policy but for the culling, which goes by the start of the renderer's name. */
  static Features withoutCulling(Features real) {
    return changed(real, "another " + real.renderer(), real.gpuPolicy());
  }

  private static Features changed(Features real, String renderer, boolean gpuPolicy) {
    return new Features(
        real.api(),
        real.version(),
        renderer,
        real.driver(),
        gpuPolicy,
        real.extensions(),
        real.maxTextureSize(),
        real.max3dTextureSize(),
        real.maxCubeSize(),
        real.maxLayers(),
        real.maxTargetSize(),
        real.uniformAlignment());
  }

  FramePlan plan(Model model, Environment environment, View view, SceneOverrides overrides) {
    return FramePlan.of(RenderScene.of(model), environment, view, overrides, features);
  }

  FramePlan plan(Scene scene, View view) {
    return plan(
        Model.prepare(scene, new Cancellation()), Environment.studio(), view, SceneOverrides.NONE);
  }

  Pixels draw(Scene scene, View view) {
    return draw(plan(scene, view));
  }

  Pixels draw(FramePlan plan) {
    return draw(plan, plan.frame());
  }

  Pixels draw(FramePlan plan, Region region) {
    Drawing drawing = begin(plan, region);
    while (!onDevice(gl -> drawing.step())) {
      onDevice(gl -> drawing.hasPicture());
    }
    Pixels pixels =
        read(drawing, Region.of(region.width() * plan.bytesPerPixel() / 4, region.height()));
    close(drawing);
    return pixels;
  }

  Drawing begin(FramePlan plan, Region region) {
    Map<Resource<?>, Object> needs = new HashMap<>();
    plan.needs()
        .forEach(need -> needs.put(need, loaded.computeIfAbsent(need, key -> load(key::load))));
    var resources =
        new Resources() {
          @Override
          @SuppressWarnings("unchecked") // Each value came from its key.
          public <T> T get(Resource<T> resource) {
            return (T) requireNonNull(needs.get(resource), resource::toString);
          }
        };
    return onDevice(gl -> renderer.begin(plan, resources, region));
  }

  Pixels read(Drawing drawing, Region size) {
    var packed =
        onDevice(
            gl -> {
              Drawing.Picture picture = drawing.picture();
              Lease lease = packs.acquire(gl, 4 * size.width() * size.height());
              var place = new Region(picture.x(), picture.y(), size.width(), size.height());
              picture.framebuffer().read(place, lease.buffer(), 0, size.width());
              return lease.pack(gl);
            });
    try (Lease lease = packed.join()) {
      int[] values = new int[size.width() * size.height()];
      lease.bytes().asIntBuffer().get(values);
      return new Pixels(size.width(), size.height(), values);
    }
  }

  void close(Drawing drawing) {
    thread.execute(this, gl -> drawing.close()).join();
  }

  /** Makes objects that last as long as this does. */
  <T> T load(Function<Upload, T> recipe) {
    Upload upload = loader.begin(this, new Cancellation());
    T value = recipe.apply(upload);
    upload.finish().join();
    return value;
  }

  <T> T onDevice(Function<Gl, T> task) {
    return new Cancellation().await(thread.submit(this, task));
  }

  long objects() {
    return group.counter().objects();
  }

  /** The textures, buffers and framebuffers that were ever made. */
  int allocations() {
    return allocations.get();
  }

  long bytes() {
    return onDevice(gl -> renderer.bytes());
  }

  void trim() {
    thread.execute(this, gl -> renderer.trim()).join();
  }

  @Override
  public void close() {
    trim();
    thread.close();
    loader.close();
    group.close();
  }
}
