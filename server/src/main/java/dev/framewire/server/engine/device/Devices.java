package dev.framewire.server.engine.device;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Threads;
import dev.framewire.server.engine.cache.Pinned;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.CpuPool;
import dev.framewire.server.engine.schedule.Observer;
import dev.framewire.server.gl.DeviceLost;
import dev.framewire.server.gl.Egl;
import dev.framewire.server.gl.EglDevice;
import dev.framewire.server.gl.Features;
import dev.framewire.server.render.scene.RenderScene;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens the devices, rebuilds one that is lost, and chooses a worker for each job. Thread-safe. */
public final class Devices implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Devices.class);

  /** Loading a scene once more costs about as much as waiting behind this many jobs. */
  private static final int COST_OF_LOADING = 2;

  private static final int REBUILD_ATTEMPTS = 5;
  private static final long RETIREMENT_MILLIS = 200;

  private final EngineOptions options;
  private final Observer observer;
  private final CpuPool decoders;
  private final Consumer<Device> selfTest;
  private final ScheduledExecutorService maintenance =
      Executors.newSingleThreadScheduledExecutor(Threads.named("devices"));
  private final List<Device> working = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Boolean> started = new CompletableFuture<>();
  private volatile boolean broken;

  public Devices(
      EngineOptions options, Observer observer, CpuPool decoders, Consumer<Device> selfTest) {
    this.options = options;
    this.observer = observer;
    this.decoders = decoders;
    this.selfTest = selfTest;
  }

  /** The devices that work. Waits for the start, and throws if that has failed. */
  public List<Device> all(Cancellation cancellation) {
    cancellation.await(started);
    List<Device> devices = List.copyOf(working);
    if (devices.isEmpty()) {
      throw new DeviceLost();
    }
    return devices;
  }

  /** The least busy worker, with a preference for a device that has the model. */
  public Pinned<Worker> workerFor(Call call, RenderScene scene) {
    List<Device> devices = all(call.cancellation());
    synchronized (this) {
      Worker worker =
          devices.stream()
              .flatMap(device -> device.workers().stream())
              .min(Comparator.comparingInt(candidate -> cost(candidate, scene)))
              .orElseThrow();
      worker.users().incrementAndGet();
      return new Pinned<>(worker, worker.users()::decrementAndGet);
    }
  }

  /** Opens the devices in the background. */
  public void start() {
    maintenance.execute(
        () -> {
          try {
            openAll();
            for (Device device : working) {
              if (!device.features().hardware()) {
                LOG.warn(
                    "no GPU is in use: drawing on the CPU with {}", device.features().renderer());
              }
            }
            started.complete(true);
          } catch (RuntimeException | Error e) {
            started.completeExceptionally(e);
          }
        });
    // An idle device that was reset, or hangs, would otherwise go unnoticed.
    maintenance.scheduleWithFixedDelay(
        () -> working.forEach(device -> device.workers().get(0).thread().fence(this)),
        10,
        10,
        TimeUnit.SECONDS);
  }

  /** The devices that work now. Never blocks. */
  public List<Device> working() {
    return working;
  }

  public boolean isReady() {
    return started.isDone() && !working.isEmpty() && isLive();
  }

  /** False if only a restart can help. */
  public boolean isLive() {
    return !broken
        && !started.isCompletedExceptionally()
        && working.stream()
            .flatMap(Device::threads)
            .allMatch(thread -> thread.stuckFor().compareTo(options.hangTime()) < 0);
  }

  @Override
  public void close() {
    started.exceptionally(thrown -> false).join();
    maintenance.shutdownNow();
    working.stream().filter(device -> !device.hasLeases()).forEach(Device::close);
    working.clear();
  }

  private static int cost(Worker worker, RenderScene scene) {
    return worker.users().get()
        + (scene.models().stream().allMatch(worker.device().resources()::knows)
            ? 0
            : COST_OF_LOADING);
  }

  /**
   * Unless devices are named, skips those that fail to open, and uses the CPU only as a fallback.
   */
  private void openAll() {
    if (!options.devices().isEmpty()) {
      Egl.select(options.devices()).forEach(this::open);
      return;
    }
    Failure first = null;
    List<EglDevice> hardwareFirst =
        Egl.devices().stream().sorted(Comparator.comparing(egl -> !egl.hardware())).toList();
    for (EglDevice egl : hardwareFirst) {
      try {
        if (egl.hardware() || working.isEmpty()) {
          open(egl);
        }
      } catch (Failure e) {
        first = first == null ? e : first;
        if (egl.hardware()) {
          LOG.warn("device {} is not used: {}", egl, e.getMessage());
        }
      }
    }
    if (working.isEmpty()) {
      throw requireNonNull(first);
    }
    List<Device> kept = worthKeeping(working, device -> device.features().hardware());
    for (Device device : List.copyOf(working)) {
      if (!kept.contains(device) && working.remove(device)) {
        LOG.warn("device {} is not used: it draws on the CPU", device.egl());
        device.close();
      }
    }
  }

  /** The GPUs, or else one software device. Only a context shows which of the two a device is. */
  static <T> List<T> worthKeeping(List<T> opened, Predicate<T> isGpu) {
    List<T> gpus = opened.stream().filter(isGpu).toList();
    return gpus.isEmpty() ? opened.stream().limit(1).toList() : gpus;
  }

  private void open(EglDevice egl) {
    var opened = new CompletableFuture<Device>();
    var device = new Device(egl, options, decoders, () -> opened.thenAccept(this::replace));
    try {
      Features features = device.features();
      if (options.requireGpu() && !features.hardware()) {
        throw new Failure(
            Reason.UNAVAILABLE,
            "--require-gpu: " + features.renderer() + " runs on the CPU. " + Egl.ADVICE);
      }
      if (options.selfTest()) {
        selfTest.accept(device);
      }
      LOG.info("device {} is {}, {}", egl.index(), features.renderer(), features.driver());

    } catch (RuntimeException e) {
      device.close();
      throw e;
    }
    working.add(device);
    opened.complete(device);
  }

  private void replace(Device lost) {
    if (working.remove(lost)) {
      LOG.error("device {} has lost its context, which will be rebuilt", lost.egl());
      observer.deviceLost();
      maintenance.execute(() -> rebuild(lost.egl(), 1));
      maintenance.execute(() -> retire(lost));
    }
  }

  private void rebuild(EglDevice egl, int attempt) {
    try {
      open(egl);
    } catch (RuntimeException e) {
      LOG.error("device {} cannot be rebuilt: {}", egl, e.getMessage());
      if (attempt == REBUILD_ATTEMPTS) {
        broken = true;
      } else {
        maintenance.schedule(() -> rebuild(egl, attempt + 1), attempt, TimeUnit.SECONDS);
      }
    }
  }

  private void retire(Device lost) {
    if (lost.hasLeases() || lost.workers().stream().anyMatch(worker -> worker.users().get() > 0)) {
      maintenance.schedule(() -> retire(lost), RETIREMENT_MILLIS, TimeUnit.MILLISECONDS);
    } else {
      lost.close();
    }
  }
}
