package dev.framewire.server.engine.device;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.TenantLane;
import dev.framewire.server.base.Warning;
import dev.framewire.server.engine.cache.BudgetCache;
import dev.framewire.server.engine.cache.CacheUsage;
import dev.framewire.server.engine.cache.Pinned;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.CpuPool;
import dev.framewire.server.render.device.Resource;
import dev.framewire.server.transfer.Loader;
import dev.framewire.server.transfer.Upload;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** The geometry, textures and programs on one device, under its budget. Thread-safe. */
public final class ResourceCache {
  /** Even a program, which reports no size, takes memory. */
  private static final long MIN_BYTES = 4 << 10;

  private static final long RETRY_MILLIS = 50;

  private record Loaded(Object value, Upload upload) {}

  /** An upload outlives its call in the cache, so its lane must not reference the call. */
  private record UploadLane(String tenant, String callId) implements TenantLane {}

  private final Loader loader;
  private final CpuPool decoders;
  private final Limits limits;
  private final BudgetCache<Resource<?>, Loaded> cache;
  private final Set<Object> owners = ConcurrentHashMap.newKeySet();
  private final AtomicLong reserved = new AtomicLong();

  ResourceCache(Loader loader, CpuPool decoders, Limits limits) {
    this.loader = loader;
    this.decoders = decoders;
    this.limits = limits;
    cache =
        new BudgetCache<>(
            limits.get(Limit.GPU_BYTES),
            loaded -> Math.max(MIN_BYTES, loaded.upload().bytes()),
            loaded -> loaded.upload().discard());
  }

  /** Loads what is missing, in parallel, and pins it all. Blocks. */
  FrameResources load(Call call, List<Resource<?>> wanted) {
    Set<Resource<?>> needs = new LinkedHashSet<>(wanted);
    limits.check(
        Limit.GPU_BYTES,
        needs.stream().mapToLong(Resource::estimatedBytes).sum(),
        "the view's device memory");
    List<BudgetCache<Resource<?>, Loaded>.Pin> pins = pin(call, needs);
    Runnable release = () -> pins.forEach(BudgetCache.Pin::close);
    try {
      // The largest go first, so that the threads finish at about the same time.
      var missing =
          pins.stream()
              .filter(pin -> pin.peek() == null)
              .sorted(Comparator.comparingLong(pin -> -pin.key().estimatedBytes()))
              .toList();
      decoders.forEach(
          call, missing, pin -> pin.load(call.cancellation(), () -> upload(call, pin.key())));
    } catch (RuntimeException | Error e) {
      release.run();
      throw e;
    }
    Map<Resource<?>, Object> values = new HashMap<>();
    Set<Warning> warnings = new LinkedHashSet<>();
    for (var pin : pins) {
      Loaded loaded = requireNonNull(pin.peek());
      values.put(pin.key(), loaded.value());
      warnings.addAll(loaded.upload().warnings());
    }
    return new FrameResources(values, List.copyOf(warnings), release);
  }

  /** Streams hold their memory for a long time, so together they get only half of the budget. */
  Pinned<Long> reserve(long bytes) {
    long maxBytes = limits.get(Limit.GPU_BYTES) / 2;
    if (reserved.addAndGet(bytes) > maxBytes) {
      reserved.addAndGet(-bytes);
      throw Failure.expected(
          bytes > maxBytes ? Reason.LIMIT_EXCEEDED : Reason.OVERLOADED,
          "the resource's bytes",
          bytes,
          "at most "
              + maxBytes
              + " for all of a device's streams, half of --"
              + Limit.GPU_BYTES.flag());
    }
    cache.charge(bytes);
    return new Pinned<>(
        bytes,
        () -> {
          cache.charge(-bytes);
          reserved.addAndGet(-bytes);
        });
  }

  /** Counts a change in a worker's render targets. Returns false if the budget is exceeded. */
  boolean chargeRenderTargets(long moreBytes) {
    return cache.chargeEvictable(moreBytes);
  }

  /** True if something of this model or environment has been loaded here. */
  boolean knows(Object owner) {
    return owners.contains(owner);
  }

  public void forget(Object owner) {
    if (owners.remove(owner)) {
      cache.evict(resource -> owner.equals(resource.owner()));
    }
  }

  void evictIdle() {
    cache.evictIdle();
  }

  CacheUsage usage() {
    return cache.usage();
  }

  /** Waits for room in the budget. The wait is short, as frames pin only while they are drawn. */
  private List<BudgetCache<Resource<?>, Loaded>.Pin> pin(Call call, Set<Resource<?>> needs) {
    long start = System.nanoTime();
    while (System.nanoTime() - start < TimeUnit.SECONDS.toNanos(limits.get(Limit.QUEUE_SECONDS))) {
      call.cancellation().check();
      var pins = cache.pinAll(needs, Resource::estimatedBytes, RETRY_MILLIS);
      if (pins != null) {
        return pins;
      }
    }
    throw new Failure(
        Reason.OVERLOADED, "the server is busy: other frames fill --" + Limit.GPU_BYTES.flag());
  }

  private Loaded upload(Call call, Resource<?> resource) {
    call.cancellation().check();
    Object owner = resource.owner();
    if (owner != null) {
      owners.add(owner);
    }
    Upload upload = loader.begin(new UploadLane(call.tenant(), call.id()), call.cancellation());
    try {
      Object value = requireNonNull(resource.load(upload));
      call.cancellation().await(upload.finish());
      return new Loaded(value, upload);
    } catch (RuntimeException | Error e) {
      upload.discard();
      throw e;
    }
  }
}
