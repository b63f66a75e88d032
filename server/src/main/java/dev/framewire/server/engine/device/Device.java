package dev.framewire.server.engine.device;

import dev.framewire.server.engine.cache.Pinned;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.CpuPool;
import dev.framewire.server.gl.DeviceOutOfMemory;
import dev.framewire.server.gl.EglDevice;
import dev.framewire.server.gl.Features;
import dev.framewire.server.gl.GlThread;
import dev.framewire.server.gl.ShareGroup;
import dev.framewire.server.render.pass.FramePlan;
import dev.framewire.server.transfer.Loader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One device's share group, with its loader, workers and resources. When its contexts are lost, it
 * is closed and a new one takes its place. Thread-safe.
 */
public final class Device implements AutoCloseable {
  private final EglDevice egl;
  private final ShareGroup group;
  private final Loader loader;
  private final ResourceCache resources;
  private final List<Worker> workers;

  Device(EglDevice egl, EngineOptions options, CpuPool decoders, Runnable onLost) {
    this.egl = egl;
    String name = "gpu" + egl.index();
    group = ShareGroup.open(egl, options.glApi(), options.driver(), options.gpuPolicy());
    workers =
        IntStream.range(0, options.workers())
            .mapToObj(
                i ->
                    new Worker(
                        this,
                        new GlThread(name + "-render-" + i, group, onLost),
                        options.workers()))
            .toList();
    loader = new Loader(name, group, decoders.size(), onLost);
    resources = new ResourceCache(loader, decoders, options.limits());
  }

  public EglDevice egl() {
    return egl;
  }

  public Features features() {
    return workers.get(0).thread().features();
  }

  public List<Worker> workers() {
    return workers;
  }

  /** For long work that must not hold up a worker, such as compiling a client's shader. */
  public Loader loader() {
    return loader;
  }

  /** Loads and pins what a plan needs. Blocks, so never call it on a GL thread. */
  public FrameResources load(Call call, FramePlan plan) {
    try {
      return resources.load(call, plan.needs());
    } catch (DeviceOutOfMemory e) {
      call.cancellation().await(freeMemory());
      return resources.load(call, plan.needs());
    }
  }

  /** Makes room for a render stream's own object, or throws. The caller closes the result once. */
  public Pinned<Long> reserve(long bytes) {
    return resources.reserve(bytes);
  }

  /** Deletes everything that no frame is using. Never blocks. */
  public CompletableFuture<?> freeMemory() {
    resources.evictIdle();
    List<CompletableFuture<?>> steps = new ArrayList<>();
    workers.forEach(worker -> steps.add(worker.freeMemory()));
    steps.add(loader.freeMemory());
    return CompletableFuture.allOf(steps.toArray(CompletableFuture<?>[]::new));
  }

  public ResourceCache resources() {
    return resources;
  }

  Stream<GlThread> threads() {
    return Stream.concat(
        workers.stream().map(Worker::thread), Stream.of(loader.transfers(), loader.compiler()));
  }

  public DeviceUsage usage() {
    return new DeviceUsage(
        egl.index(),
        group.counter().objects(),
        group.counter().bytes(),
        group.earlyFences(),
        resources.usage(),
        PoolUsage.of(workers.stream().map(Worker::pack)),
        PoolUsage.of(
            Stream.concat(workers.stream().map(Worker::unpack), Stream.of(loader.staging()))));
  }

  /** True while a CPU thread may be using mapped memory, which closing the device would unmap. */
  boolean hasLeases() {
    DeviceUsage usage = usage();
    return usage.pack().leases() + usage.unpack().leases() > 0;
  }

  @Override
  public void close() {
    workers.forEach(worker -> worker.thread().close());
    loader.close();
    group.close();
  }
}
