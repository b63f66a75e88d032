package dev.framewire.server;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.engine.Usage;
import dev.framewire.server.engine.cache.CacheUsage;
import dev.framewire.server.engine.device.Device;
import dev.framewire.server.engine.device.DeviceUsage;
import dev.framewire.server.engine.device.PoolUsage;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.Observer;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.engine.schedule.Timings;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The server's Prometheus metrics. No label holds anything that a client has sent. Thread-safe. */
final class Metrics implements Observer {
  private static final Duration[] BUCKETS =
      LongStream.of(1, 2, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 30_000, 120_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final PrometheusMeterRegistry registry = newRegistry();
  private final Counter frames = counter("frames", "Frames that were sent whole.");
  private final Counter sent = counter("sent.bytes", "Bytes of frames and readbacks.");
  private final Counter received = counter("received.bytes", "Bytes of files and pixels.");
  private final Counter losses = counter("context.losses", "Times that a device was reset.");
  private final Map<Reason, Counter> errors = new EnumMap<>(Reason.class);
  private final Map<Stage, Timer> stages = new EnumMap<>(Stage.class);
  private final Map<Call.Kind, Timer> calls = new EnumMap<>(Call.Kind.class);
  private final Set<Integer> knownDevices = new HashSet<>();
  private @Nullable Engine engine;

  /** Taken once for a scrape, so that its gauges agree. */
  private volatile @Nullable Usage usage;

  Metrics() {
    for (Reason reason : Reason.values()) {
      errors.put(
          reason,
          counter("errors", "Calls and stream commands that failed.", "reason", reason.name()));
    }
    for (Stage stage : Stage.values()) {
      stages.put(stage, timer("stage", "A frame's time in each stage.", "stage", stage));
    }
    for (Call.Kind kind : Call.Kind.values()) {
      calls.put(kind, timer("call", "The time of whole calls.", "call", kind));
    }
  }

  /** Adds the gauges of an engine, and those of the JVM and the process. */
  synchronized void watch(Engine watched) {
    engine = watched;
    gauge("ready", "1 if the server takes calls.", now -> watched.isReady() ? 1 : 0);
    gauge("open.calls", "Calls in progress, render streams aside.", Usage::calls);
    gauge("open.streams", "Render streams.", Usage::streams);
    gauge("video.encoders", "Video encoders that are running.", now -> watched.video().inUse());
    gauge("queue.length", "Calls that wait for a scheduling slot.", Usage::queued);
    gauge("queue.delay.seconds", "How long the oldest of those has waited.", Usage::queueSeconds);
    gauge("cache.bytes", "What a cache holds.", Usage::assetBytes, "cache", "asset");
    cache("scene", Usage::scenes);
    cache("environment", Usage::environments);
    cache("device", Usage::resources);
    new JvmMemoryMetrics().bindTo(registry);
    new JvmThreadMetrics().bindTo(registry);
    new ProcessorMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
    new FileDescriptorMetrics().bindTo(registry);
  }

  /** Prometheus's text format. */
  synchronized String scrape() {
    Engine watched = requireNonNull(engine);
    usage = watched.usage();
    for (Device device : watched.devices().working()) {
      if (knownDevices.add(device.egl().index())) {
        device(device.egl().index(), device.features().hardware());
      }
    }
    return registry.scrape();
  }

  @Override
  public void frameSent(Timings timings) {
    frames.increment();
    stages.forEach(
        (stage, timer) -> {
          // Most of a job's frames neither queue nor import, and zeros would hide those that do.
          if (timings.nanos(stage) > 0) {
            timer.record(timings.nanos(stage), TimeUnit.NANOSECONDS);
          }
        });
  }

  @Override
  public void bytesSent(long bytes) {
    sent.increment((double) bytes);
  }

  @Override
  public void bytesReceived(long bytes) {
    received.increment((double) bytes);
  }

  @Override
  public void callEnded(Call.Kind kind, long nanos) {
    requireNonNull(calls.get(kind)).record(nanos, TimeUnit.NANOSECONDS);
  }

  @Override
  public void failed(Reason reason) {
    requireNonNull(errors.get(reason)).increment();
  }

  @Override
  public void deviceLost() {
    losses.increment();
  }

  private static PrometheusMeterRegistry newRegistry() {
    var registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    // These describe the node, which has an exporter of its own.
    registry.config().meterFilter(MeterFilter.denyNameStartsWith("system."));
    // It is in nanoseconds, which Prometheus's conventions forbid.
    registry.config().meterFilter(MeterFilter.denyNameStartsWith("process.cpu.time"));
    return registry;
  }

  private void device(int index, boolean hardware) {
    Tags tags = Tags.of("device", Integer.toString(index));
    deviceGauge(
        index, "device.hardware", "1 for a GPU, and 0 for the CPU.", tags, now -> hardware ? 1 : 0);
    deviceGauge(
        index, "gpu.memory.bytes", "Estimated memory of all GL objects.", tags, DeviceUsage::bytes);
    deviceGauge(index, "gl.objects", "Live GL objects.", tags, DeviceUsage::objects);
    FunctionCounter.builder(
            "framewire.early.fences",
            this,
            self -> self.read(ofDevice(index, DeviceUsage::earlyFences)))
        .description("Transfers that were found unfinished after their fence.")
        .tags(tags)
        .register(registry);
    pool(index, tags.and("pool", "pack"), DeviceUsage::pack);
    pool(index, tags.and("pool", "unpack"), DeviceUsage::unpack);
  }

  private void pool(int index, Tags tags, Function<DeviceUsage, PoolUsage> pool) {
    String bytes = "Memory of pixel buffers.";
    deviceGauge(
        index, "pool.leases", "Pixel buffers in use.", tags, now -> pool.apply(now).leases());
    deviceGauge(
        index,
        "pool.bytes",
        bytes,
        tags.and("state", "leased"),
        now -> pool.apply(now).leasedBytes());
    deviceGauge(
        index, "pool.bytes", bytes, tags.and("state", "idle"), now -> pool.apply(now).idleBytes());
  }

  private void deviceGauge(
      int index, String name, String help, Tags tags, ToLongFunction<DeviceUsage> value) {
    Gauge.builder("framewire." + name, this, self -> self.read(ofDevice(index, value)))
        .description(help)
        .tags(tags)
        .register(registry);
  }

  private static ToDoubleFunction<Usage> ofDevice(int index, ToLongFunction<DeviceUsage> value) {
    return now ->
        (double)
            now.devices().stream().filter(device -> device.index() == index).mapToLong(value).sum();
  }

  private void cache(String name, Function<Usage, CacheUsage> cache) {
    gauge("cache.bytes", "What a cache holds.", now -> cache.apply(now).bytes(), "cache", name);
    total("cache.hits", "Lookups that found their entry.", now -> cache.apply(now).hits(), name);
    total("cache.misses", "Lookups that had to load.", now -> cache.apply(now).misses(), name);
  }

  private void total(String name, String help, ToDoubleFunction<Usage> value, String cache) {
    FunctionCounter.builder("framewire." + name, this, self -> self.read(value))
        .description(help)
        .tag("cache", cache)
        .register(registry);
  }

  private void gauge(String name, String help, ToDoubleFunction<Usage> value, String... tags) {
    Gauge.builder("framewire." + name, this, self -> self.read(value))
        .description(help)
        .tags(tags)
        .register(registry);
  }

  private double read(ToDoubleFunction<Usage> value) {
    Usage now = usage;
    return now == null ? 0 : value.applyAsDouble(now);
  }

  private Counter counter(String name, String help, String... tags) {
    return Counter.builder("framewire." + name).description(help).tags(tags).register(registry);
  }

  private Timer timer(String name, String help, String tag, Enum<?> value) {
    return Timer.builder("framewire." + name)
        .description(help)
        .tag(tag, value.name().toLowerCase(Locale.ROOT))
        .serviceLevelObjectives(BUCKETS)
        .register(registry);
  }
}
