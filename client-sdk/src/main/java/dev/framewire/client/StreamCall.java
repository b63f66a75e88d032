package dev.framewire.client;

import dev.framewire.internal.Chunk;
import dev.framewire.internal.Packet;
import dev.framewire.internal.PacketMarshaller;
import dev.framewire.v1.FrameEnd;
import dev.framewire.v1.OpenStreamRequest;
import dev.framewire.v1.OpenStreamResponse;
import dev.framewire.v1.RenderServiceGrpc;
import dev.framewire.v1.StreamFrameStart;
import dev.framewire.v1.StreamReady;
import dev.framewire.v1.StreamStart;
import io.grpc.Deadline;
import io.grpc.MethodDescriptor;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A stream's calls, one after another, and the thread that receives on them. */
final class StreamCall implements CommandLog.Owner {
  private static final MethodDescriptor<Packet<OpenStreamRequest>, Packet<OpenStreamResponse>>
      METHOD = PacketMarshaller.wrap(RenderServiceGrpc.getOpenStreamMethod());

  private record Attempt(
      Call<OpenStreamRequest, OpenStreamResponse> call,
      StreamReady ready,
      CommandLog.RestoreState restore,
      AckSender acks) {}

  private final Scene scene;
  private final StreamOptions options;
  private final CommandLog log;
  private final FramePublisher publisher;
  private final Consumer<? super StreamFrame> onFrame;
  private final TileAssembler picture = new TileAssembler();
  private volatile @Nullable Thread receiver;
  private volatile @Nullable Attempt attempt;
  private volatile @Nullable Call<OpenStreamRequest, OpenStreamResponse> latest;
  private volatile boolean aborted;

  // These belong to the thread that receives.
  private @Nullable StreamFrameStart frame;
  private @Nullable PendingCommand read;
  private long frames;
  private long lastResult;
  private long restoredThrough;

  StreamCall(
      Scene scene,
      StreamOptions options,
      CommandLog log,
      FramePublisher publisher,
      Consumer<? super StreamFrame> onFrame) {
    this.scene = scene;
    this.options = options;
    this.log = log;
    this.publisher = publisher;
    this.onFrame = onFrame;
  }

  static void start(String name, Runnable work) {
    var thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
  }

  /** Connects on the caller's thread, and then starts to receive. */
  SceneInfo open(Backoff backoff) {
    log.setOwner(this);
    scene.content().prepare(scene, backoff);
    Deadline deadline = backoff.deadline();
    var opened = new CompletableFuture<Boolean>();
    if (deadline != null) {
      // A deadline on the call itself would end the stream later on.
      opened.completeOnTimeout(
          false, deadline.timeRemaining(TimeUnit.NANOSECONDS), TimeUnit.NANOSECONDS);
      opened.thenAccept(inTime -> abortIf(!inTime));
    }
    try {
      Attempt first = connect(backoff);
      opened.complete(true);
      var info =
          new SceneInfo(
              first.ready().getInfo(), scene.warnings(first.ready().getInfo().getWarningsList()));
      log.opened(info);
      start(
          "framewire-stream",
          () -> run(first, new Backoff(scene.connection(), backoff.route(), null)));
      return info;
    } catch (FramewireException e) {
      throw opened.complete(true)
          ? scene.explain(e)
          : FramewireException.of(Reason.DEADLINE_EXCEEDED, "the stream did not open in time", e);
    }
  }

  @Override
  public boolean isReceiver() {
    return Thread.currentThread().equals(receiver);
  }

  @Override
  public void end(boolean atOnce) {
    publisher.end(null);
    Optional.ofNullable(attempt).ifPresent(current -> current.acks().stop());
    abortIf(atOnce);
  }

  private void abortIf(boolean wanted) {
    if (wanted) {
      aborted = true;
      Optional.ofNullable(latest).ifPresent(Call::close);
    }
  }

  private Attempt connect(Backoff backoff) {
    while (true) {
      Call<OpenStreamRequest, OpenStreamResponse> call =
          scene.connection().start(METHOD, backoff.route(), null);
      latest = call;
      abortIf(aborted);
      try {
        return handshake(call);
      } catch (RuntimeException e) {
        call.close();
        backoff.pause(retryable(call, e));
      }
    }
  }

  private Attempt handshake(Call<OpenStreamRequest, OpenStreamResponse> call) {
    CommandLog.RestoreState restore = log.restoreState();
    var uploader =
        new FileUploader<>(
            call,
            file -> OpenStreamRequest.newBuilder().setFile(file).build(),
            names -> OpenStreamRequest.newBuilder().setNames(names).build(),
            scene.content(),
            (sent, total) -> scene.report(new Progress(sent, total, 0, 0)));
    restore.snapshot().viewFiles().forEach(uploader::add);
    uploader.sendSmallFiles();
    StreamStart.Builder start = options.toProto().toBuilder().setView(restore.snapshot().view());
    scene.content().source().ifPresent(start::setScene);
    call.send(OpenStreamRequest.newBuilder().setStart(start).build());
    OpenStreamResponse response = call.receiveMessage();
    for (; !response.hasReady(); response = call.receiveMessage()) {
      uploader.answer(response.getMissing());
    }
    var ready =
        new Attempt(
            call,
            response.getReady(),
            restore,
            new AckSender(call, response.getReady().getIdleSeconds()));
    attempt = ready;
    return ready;
  }

  private void run(Attempt first, Backoff backoff) {
    receiver = Thread.currentThread();
    try {
      for (Attempt current = first; ; current = connect(backoff)) {
        FramewireException loss = serve(current, backoff);
        if (loss == null || log.isClosed()) {
          break;
        }
        log.disconnected(loss);
        backoff.pause(loss);
      }
      log.fail(FramewireException.of(Reason.CANCELLED, "the stream is closed"));
    } catch (RuntimeException | Error e) {
      // First, because a failed command may make its caller close the stream, which is no error.
      publisher.end(e);
      log.fail(
          e instanceof RuntimeException failure
              ? failure
              : FramewireException.of(Reason.INTERNAL, e.toString(), e));
    }
  }

  /** Returns null when the stream has been closed, or else why the call was lost. */
  private @Nullable FramewireException serve(Attempt current, Backoff backoff) {
    Call<OpenStreamRequest, OpenStreamResponse> call = current.call();
    var acknowledged =
        CompletableFuture.runAsync(
            () -> acknowledge(current), task -> start("framewire-acks", task));
    frame = null;
    read = null;
    restoredThrough = lastResult;
    try {
      for (Packet<OpenStreamResponse> packet = call.receive();
          packet != null;
          packet = call.receive()) {
        if (packet instanceof Packet.Data<OpenStreamResponse> data) {
          take(data.chunk());
        } else {
          take(((Packet.Message<OpenStreamResponse>) packet).message(), current);
          backoff.reset();
        }
      }
      if (!log.isClosed()) {
        throw Errors.protocol("the stream ended early");
      }
      return null;
    } catch (RuntimeException e) {
      return retryable(call, e);
    } finally {
      call.close();
      current.acks().stop();
      // It must not offer this call to commands after the next attempt has begun.
      acknowledged.join();
    }
  }

  private void acknowledge(Attempt current) {
    Call<OpenStreamRequest, OpenStreamResponse> call = current.call();
    try {
      current
          .acks()
          .run(
              () -> {
                restore(call, current.restore());
                log.connected(call);
              });
      call.halfClose();
    } catch (RuntimeException e) {
      log.fail(e);
      abortIf(true);
    }
  }

  private static void restore(Call<OpenStreamRequest, ?> call, CommandLog.RestoreState state) {
    var commands = new ArrayList<>(state.snapshot().replay());
    state.pending().forEach(next -> commands.add(new Replay(next.command(), next.files())));
    var sent = new HashSet<dev.framewire.v1.Digest>();
    for (Replay next : commands) {
      CommandLog.transmit(
          call,
          next.command(),
          next.files().stream().filter(file -> sent.add(file.digest())).toList());
    }
  }

  private void take(Chunk chunk) {
    try (chunk) {
      if (frame != null) {
        picture.take(chunk);
      } else if (read != null) {
        read.take(chunk);
      }
    }
  }

  private void take(OpenStreamResponse response, Attempt current) {
    switch (response.getKindCase()) {
      case FRAME_START -> {
        frame = response.getFrameStart();
        picture.begin(frame);
      }
      case FRAME_END -> {
        deliver(response.getFrameEnd(), current.restore().snapshot().replay());
        current.acks().frameReceived();
      }
      case READ_START -> {
        read = log.pendingCommand(response.getReadStart().getCommand());
        Optional.ofNullable(read)
            .ifPresent(
                next ->
                    next.startRead(response.getReadStart().getSize(), scene.connection().memory()));
      }
      case RESULT -> {
        read = null;
        lastResult = Math.max(lastResult, response.getResult().getCommand());
        log.complete(response.getResult());
      }
      default -> {}
    }
  }

  private void deliver(FrameEnd end, List<Replay> replay) {
    StreamFrameStart start = frame;
    frame = null;
    if (start == null) {
      throw Errors.protocol("a frame has no start");
    }
    // A new server may draw before it has been told everything again.
    boolean restored =
        replay.isEmpty()
            || start.getCommand() >= replay.get(replay.size() - 1).command().getNumber();
    // A decoder needs every packet, even of such a frame.
    if ((restored || picture.packet() != null) && !log.isClosed()) {
      PooledBytes pixels = picture.finish(scene.connection().memory());
      long command = Math.max(start.getCommand(), restoredThrough);
      var whole =
          new StreamFrame(
              frames++,
              command,
              start,
              end,
              scene.warnings(end.getWarningsList()),
              pixels,
              picture.packet());
      if (restored) {
        log.shown(whole);
      }
      publisher.publish(whole);
      onFrame.accept(whole);
    }
  }

  /** The failure if it is the call's own, which may be worth another attempt. Throws any other. */
  private static FramewireException retryable(Call<?, ?> call, RuntimeException thrown) {
    if (thrown instanceof FramewireException.Unavailable failure && call.failedWith(failure)) {
      return failure;
    }
    throw thrown;
  }
}
