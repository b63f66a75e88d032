package dev.framewire.server.engine;

import dev.framewire.server.asset.AssetStore;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.codec.video.Ffmpeg;
import dev.framewire.server.codec.video.VideoEncoders;
import dev.framewire.server.engine.batch.ClipSink;
import dev.framewire.server.engine.batch.FramePipeline;
import dev.framewire.server.engine.batch.FrameSink;
import dev.framewire.server.engine.batch.Job;
import dev.framewire.server.engine.batch.JobFrame;
import dev.framewire.server.engine.batch.SelfTest;
import dev.framewire.server.engine.cache.CurrentEnvironment;
import dev.framewire.server.engine.cache.FileSource;
import dev.framewire.server.engine.cache.ModelCache;
import dev.framewire.server.engine.cache.Pinned;
import dev.framewire.server.engine.device.Device;
import dev.framewire.server.engine.device.Devices;
import dev.framewire.server.engine.device.EngineOptions;
import dev.framewire.server.engine.device.Worker;
import dev.framewire.server.engine.frame.FramePlanner;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.engine.frame.PreparedFrame;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.Calls;
import dev.framewire.server.engine.schedule.CpuPool;
import dev.framewire.server.engine.schedule.Observer;
import dev.framewire.server.render.lighting.Environment;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.render.scene.SceneOverrides;
import java.time.Duration;
import java.util.List;

/** Everything behind the protocols. Thread-safe. */
public final class Engine implements AutoCloseable {
  private final EngineOptions options;
  private final Calls calls;
  private final AssetStore assets;
  private final CpuPool decoders;
  private final CpuPool encoders;
  private final VideoEncoders video;
  private final Devices devices;
  private final ModelCache models;

  /** Returns at once. The devices open in the background, and calls wait for them. */
  public Engine(EngineOptions options, Observer observer) {
    this.options = options;
    Limits limits = options.limits();
    int cores = Runtime.getRuntime().availableProcessors();
    calls = new Calls(limits, observer);
    // Apart, so that the images of a big scene never keep a finished frame waiting.
    decoders = new CpuPool("decoder", cores);
    encoders = new CpuPool("encoder", cores);
    video = new VideoEncoders(new Ffmpeg(), limits);
    devices =
        new Devices(
            options,
            observer,
            decoders,
            device -> SelfTest.run(calls.internal(), device, encoders));
    devices.start();
    assets = new AssetStore(options.assetFolder(), limits.get(Limit.ASSET_BYTES));
    models =
        new ModelCache(
            limits, gone -> devices.working().forEach(device -> device.resources().forget(gone)));
  }

  public EngineOptions options() {
    return options;
  }

  public Limits limits() {
    return options.limits();
  }

  public Calls calls() {
    return calls;
  }

  public AssetStore assets() {
    return assets;
  }

  public ModelCache models() {
    return models;
  }

  public Devices devices() {
    return devices;
  }

  public CpuPool decoders() {
    return decoders;
  }

  public CpuPool encoders() {
    return encoders;
  }

  public VideoEncoders video() {
    return video;
  }

  /** Draws a job's views and gives the frames to the sink, on the call's thread. */
  public void render(Call call, Job job, FileSource files, FrameSink sink) {

    limits().check(Limit.VIEWS, job.frames().size(), "views");
    for (FrameRequest request : job.frames()) {
      long pixels = (long) request.view().width() * request.view().height();
      limits().check(Limit.OUTPUT_PIXELS, pixels, "output pixels");
    }
    if (job.isClip()) {
      video.checkClip(job.frames().get(0).format());
    }
    try (Pinned<RenderScene> scene =
            models.scene(call, job.scene(), files, job.frames().stream().map(FrameRequest::view));
        var lighting = new CurrentEnvironment(models, call, files)) {
      // An environment may have to be uploaded, which must not keep a worker looking busy.
      lighting.get(job.frames().get(0).environment());
      List<FrameRequest> pictures =
          job.timeline().pictures(job.frames(), scene.get()::duration, limits());
      ClipSink.Drawer drawer =
          (requests, to) -> draw(call, scene.get(), lighting, requests, job.strict(), to);
      if (job.isClip()) {
        ClipSink.run(call, video, pictures, job.timeline().fps(), drawer, sink);
      } else {
        drawer.draw(pictures, sink);
      }
    }
  }

  private void draw(
      Call call,
      RenderScene scene,
      CurrentEnvironment lighting,
      List<FrameRequest> requests,
      boolean strict,
      FrameSink sink) {
    call.takeTurn();
    try (Pinned<Worker> worker = devices.workerFor(call, scene)) {
      var planner = new FramePlanner(call, worker.get(), scene);
      FramePipeline.Frames frames =
          index -> {
            FrameRequest request = requests.get(index);
            Environment environment = lighting.get(request.environment());
            PreparedFrame frame = planner.prepare(environment, request.view(), SceneOverrides.NONE);
            return new JobFrame(call, encoders, scene, index, request, frame);
          };
      new FramePipeline(call, worker.get(), options.framesInFlight(), requests.size(), frames)
          .run(sink, strict);
    }
  }

  /** True if a device has proved itself and new calls are welcome. */
  public boolean isReady() {
    return !calls.admission().isClosed() && devices.isReady();
  }

  /** False if only a restart can help: a GL thread hangs, or a device cannot be opened. */
  public boolean isLive() {
    return devices.isLive();
  }

  public Usage usage() {
    return new Usage(
        calls.admission().jobs(),
        calls.admission().streams(),
        calls.turns().waiting(),
        calls.turns().longestWaitNanos() / 1e9,
        assets.bytes(),
        models.modelUsage(),
        models.environmentUsage(),
        devices.working().stream().map(Device::usage).toList());
  }

  /** Forgets every file, model and environment that no call is using. */
  public void evictScenes() {
    assets.clear();
    models.evictIdle();
  }

  /** Empties every cache and pool of what no call is using. Blocks. */
  public void evictAll() {
    evictScenes();
    devices.working().forEach(device -> device.freeMemory().join());
  }

  /** Refuses new calls and waits for the open ones. Those that outlast the grace are cancelled. */
  public void drain(Duration grace) {
    calls.drain(grace);
  }

  @Override
  public void close() {
    drain(Duration.ZERO);
    calls.close();
    devices.close();
    models.close();
    decoders.close();
    encoders.close();
  }
}
