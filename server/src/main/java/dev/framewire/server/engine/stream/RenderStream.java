package dev.framewire.server.engine.stream;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Ticker;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.engine.cache.FileSource;
import dev.framewire.server.engine.cache.SceneRequest;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.engine.frame.PreparedFrame;
import dev.framewire.server.engine.frame.TileRow;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.engine.stream.command.Command;
import dev.framewire.server.engine.stream.command.CommandReplies;
import dev.framewire.server.engine.stream.command.Payload;
import dev.framewire.server.engine.stream.command.SendQueue;
import dev.framewire.server.engine.stream.command.StreamGlQueue;
import dev.framewire.server.engine.stream.command.StreamSink;
import dev.framewire.server.engine.stream.command.TileFormat;
import dev.framewire.server.engine.stream.live.FrameSender;
import dev.framewire.server.engine.stream.live.LiveLoop;
import dev.framewire.server.engine.stream.live.LiveVideo;
import dev.framewire.server.engine.stream.live.Pacer;
import dev.framewire.server.engine.stream.resource.ResourceCommands;
import dev.framewire.server.engine.stream.resource.ResourceTable;
import dev.framewire.server.engine.stream.resource.Shaders;
import dev.framewire.server.engine.stream.resource.Transfers;
import dev.framewire.server.engine.stream.resource.Uploads;
import dev.framewire.server.engine.stream.state.SceneState;
import dev.framewire.server.engine.stream.state.Snapshot;
import dev.framewire.server.engine.stream.state.SnapshotGate;
import dev.framewire.server.engine.stream.state.SnapshotPlanner;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.scene.View;
import dev.framewire.server.transfer.Lease;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One open render stream. The call's thread runs its commands in order and never waits for their
 * pixels: a second thread sends replies, and a newest-only stream has a third that draws.
 */
public final class RenderStream implements AutoCloseable {

  /** Failures that are not the fault of one command, and so end the stream. */
  private static final Set<Reason> FATAL = Set.of(Reason.UNAVAILABLE, Reason.INTERNAL);

  private final StreamScene scene;
  private final StreamSettings settings;
  private final StreamGlQueue glQueue;
  private final SnapshotGate gate;
  private final SceneState state;
  private final SnapshotPlanner planner;
  private final ResourceTable resourceTable;
  private final SendQueue sendQueue;
  private final CommandReplies replies;
  private final Transfers transfers;
  private final Shaders shaders;
  private final ResourceCommands resourceCommands;
  private final ObjectCommands objectCommands;
  private final FrameReads reads;
  private final FrameSender sender;
  private final LiveVideo video;
  private final Ticker ticker;
  private final long opened;
  private @Nullable LiveLoop live;
  private long lastNumber;
  private long draws;

  private RenderStream(
      Engine engine,
      Call call,
      StreamScene scene,
      FrameRequest request,
      StreamSettings settings,
      StreamSink sink) {
    this.scene = scene;
    this.settings = settings;
    ticker = Ticker.SYSTEM;
    opened = ticker.nanos();
    gate = new SnapshotGate(call.cancellation());
    state =
        scene.withEnvironment(
            request,
            lighting -> new SceneState(scene.scene(), gate, this::clock, request, lighting));
    objectCommands = new ObjectCommands(call, scene.loader(), state);
    objectCommands.loadTextures(request.view());
    glQueue = new StreamGlQueue(call, scene.worker());
    planner = new SnapshotPlanner(glQueue, scene.scene());
    check(state.snapshot());
    resourceTable = new ResourceTable(glQueue);
    sendQueue = new SendQueue(call.cancellation(), sink);
    replies = new CommandReplies(glQueue, sendQueue);
    var uploads = new Uploads(glQueue, state);
    transfers = new Transfers(glQueue, resourceTable, state, uploads, replies);
    shaders = new Shaders(glQueue, resourceTable, state, engine.options().allowShaders());
    resourceCommands = new ResourceCommands(glQueue, resourceTable, state, uploads, shaders);
    reads = new FrameReads(glQueue, state, planner, transfers, replies);
    sender = new FrameSender(call, engine.encoders(), sendQueue, settings.tileFormat());
    video =
        new LiveVideo(
            settings.tileFormat() == TileFormat.H264 ? engine.video() : null,
            call.cancellation(),
            sendQueue,
            settings.frameRate());
  }

  /**
   * Loads the scene, or the empty one for null, and checks the view. Nothing is sent before {@link
   * #start}.
   */
  public static RenderStream open(
      Engine engine,
      Call call,
      @Nullable SceneRequest source,
      FileSource files,
      FrameRequest request,
      StreamSettings settings,
      StreamSink sink) {
    if (settings.tileFormat() == TileFormat.H264) {
      engine.video().checkLive();
    }
    var scene = new StreamScene(engine, call, source, files);
    try {
      return new RenderStream(engine, call, scene, request, settings, sink);
    } catch (RuntimeException | Error e) {
      scene.close();
      throw e;
    }
  }

  public RenderScene scene() {
    return scene.scene();
  }

  /** Lets frames flow. The client has just been told that the stream is ready. */
  public void start() {
    if (!settings.everyFrame()) {
      var pacer = new Pacer(ticker, settings.frameRate(), settings.minScale());
      live =
          new LiveLoop(glQueue, gate, state, planner, sender, pacer, video, settings.restQuality());
    }
  }

  /** Takes the client's count of frames. */
  public void acknowledge(long frames) {
    if (live != null) {
      live.acknowledge(frames);
    }
  }

  /**
   * Runs or refuses a command, and queues its result. The caller skips what is left of the data.
   *
   * @param decoder gives the command, or throws its refusal
   * @throws Failure if the stream cannot go on
   */
  public void execute(long number, boolean hold, Supplier<Command> decoder, Payload data) {
    if (Long.compareUnsigned(number, lastNumber) <= 0) {
      throw Failure.invalid(
          "number",
          Long.toUnsignedString(number),
          "more than " + Long.toUnsignedString(lastNumber));
    }
    lastNumber = number;
    CompletableFuture<StreamSink.Outcome> outcome;
    boolean wantsFrame = false;
    try {
      Command command = decoder.get();
      outcome = dispatch(number, command, data);
      // A client may wait for the frame of a change that has turned out to change nothing.
      wantsFrame = command instanceof Command.Draw || command instanceof Command.OnScene;
    } catch (Failure e) {
      glQueue.cancellation().check();
      if (FATAL.contains(e.reason())) {
        throw e;
      }
      glQueue.call().observer().failed(e.reason());
      outcome = CompletableFuture.completedFuture(new StreamSink.Outcome(e, null, null));
    }
    gate.commit(number, hold, wantsFrame);
    replies.result(number, outcome);
  }

  /** Sends all that the commands so far have asked for. None may follow. */
  public void finish() {
    gate.finish();
    awaitThreads();
    glQueue.cancellation().check();
  }

  /** Stops the stream's threads, and deletes its resources. */
  @Override
  public void close() {
    glQueue.cancellation().cancel(new Failure(Reason.CANCELLED, "the stream has ended"));
    awaitThreads();
    sendQueue.close();
    resourceTable.close();
    glQueue.close();
    scene.close();
  }

  private void awaitThreads() {
    if (live != null) {
      live.close();
    }
    sendQueue.drain();
  }

  private CompletableFuture<StreamSink.Outcome> dispatch(
      long number, Command command, Payload data) {
    if (data.size() != 0
        && !(command instanceof Command.WriteTexture || command instanceof Command.WriteBuffer)) {
      throw Failure.invalid("data_size", data.size(), "0, as only writes have data");
    }
    Timings timings = null;
    if (command instanceof Command.OnScene change) {
      change(change);
    } else if (command instanceof Command.Transfer transfer) {
      timings = transfers.execute(number, transfer, data);
    } else if (command instanceof Command.OnResource resource) {
      resourceCommands.execute(number, resource);
    } else if (command instanceof Command.RunShader run) {
      shaders.run(run);
    } else if (command instanceof Command.ReadFrame read) {
      timings = reads.read(number, read);
    } else if (command instanceof Command.Pick pick) {
      return reads.pick(pick);
    } else if (settings.everyFrame()) {
      draw(number);
    }
    return CompletableFuture.completedFuture(new StreamSink.Outcome(null, null, timings));
  }

  private void change(Command.OnScene command) {
    if (command instanceof Command.OnObjects onObjects) {
      objectCommands.execute(
          onObjects,
          onObjects instanceof Command.AddObject || onObjects instanceof Command.RemoveObject
              ? planner::check
              : planner::checkCamera);
    } else if (command instanceof Command.SetView set) {
      setView(set.request());
    } else if (command instanceof Command.SetCamera set) {
      state.setCamera(set.camera(), planner::checkCamera);
    } else if (command instanceof Command.Play play) {
      state.play(play);
    } else if (command instanceof Command.SetNodeVisible set) {
      state.setVisible(set);
    } else {
      state.setTransform((Command.SetNodeTransform) command, planner::checkCamera);
    }
  }

  private void setView(FrameRequest request) {
    try {
      objectCommands.loadTextures(request.view());
      state.setView(
          request,
          scene.withEnvironment(
              request, lighting -> check(state.snapshot(request, lighting)).environment()));
    } finally {
      objectCommands.release();
    }
  }

  private Snapshot check(Snapshot snapshot) {
    if (!settings.everyFrame()) {
      planner.checkDeliverable(snapshot.view());
    }
    planner.check(snapshot);
    return snapshot;
  }

  /** Draws one frame of an every-frame stream. */
  private void draw(long number) {
    Snapshot snapshot = state.snapshot();
    View view = snapshot.view();
    planner.checkDeliverable(view);
    int bytes = 4 * view.width() * view.height();
    replies.makeRoom(bytes);

    try (PreparedFrame frame = planner.prepare(snapshot, view)) {
      CompletableFuture<Lease> pixels =
          frame.read(TileRow.single(frame.bounds())).awaitIssued(glQueue.cancellation());
      replies.track(
          sender.sendWhole(number, new FrameSender.Picture(snapshot, frame, pixels)), bytes);
    }
    draws++;
  }

  /** Seconds, which in an every-frame stream pass only as it draws. */
  private double clock() {
    return settings.everyFrame() ? draws / settings.frameRate() : (ticker.nanos() - opened) / 1e9;
  }
}
