package dev.framewire.server.wire;

import dev.framewire.internal.Packet;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.engine.stream.RenderStream;
import dev.framewire.server.engine.stream.StreamSettings;
import dev.framewire.server.source.SourceFiles;
import dev.framewire.server.source.SourceScope;
import dev.framewire.server.source.Sources;
import dev.framewire.v1.Missing;
import dev.framewire.v1.OpenStreamRequest;
import dev.framewire.v1.OpenStreamResponse;
import dev.framewire.v1.StreamReady;
import dev.framewire.v1.StreamStart;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One {@code OpenStream} call, over any transport. The call's thread uses it. */
final class StreamCall implements AutoCloseable {
  private final Engine engine;
  private final BlockingCall<OpenStreamRequest, OpenStreamResponse> messages;
  private final FileExchange files;
  private final SourceResolver resolver;
  private @Nullable StreamStart start;
  private @Nullable Running running;

  private record Running(RenderStream stream, StreamSettings settings) {}

  StreamCall(
      Engine engine,
      Sources sources,
      SourceScope scope,
      BlockingCall<OpenStreamRequest, OpenStreamResponse> messages) {
    this.engine = engine;
    this.messages = messages;
    files = new FileExchange(engine.assets(), messages.call(), this::ask, this::readMore);
    resolver = new SourceResolver(new SourceFiles(sources, scope, messages.call(), files));
  }

  /** Returns when the client has closed its side and has been sent everything. */
  void run() {
    while (start == null) {
      if (!readMore()) {
        throw Failure.invalid("start", "none", "one before the client closes its side");
      }
    }
    StreamSettings settings = StreamRequests.settings(start);
    FrameRequest frameRequest =
        StreamRequests.frameRequest(resolver.view(start.getView()), settings);
    var source = start.hasScene() ? SceneRequests.scene(resolver.scene(start.getScene())) : null;
    try (var stream =
        RenderStream.open(
            engine,
            messages.call(),
            source,
            resolver.files(),
            frameRequest,
            settings,
            new StreamReplies(messages))) {
      running = new Running(stream, settings);
      files.forget();
      resolver.files().forget();
      long idle = Math.min(Integer.MAX_VALUE, engine.limits().get(Limit.IDLE_SECONDS));
      var ready =
          StreamReady.newBuilder().setInfo(Replies.info(stream.scene())).setIdleSeconds((int) idle);
      messages.send(OpenStreamResponse.newBuilder().setReady(ready).build());
      stream.start();
      while (readMore()) {
        // Each message has been acted on.
      }
      files.checkBetweenFiles();
      stream.finish();
    }
  }

  @Override
  public void close() {
    files.close();
  }

  private void ask(Missing missing) {
    if (running != null) {
      throw Failure.expected(
          Reason.ASSET_MISSING,
          "file",
          missing.getDigestsCount() > 0 ? missing.getDigests(0).getSha256() : missing.getNames(0),
          "a file that was sent before the command");
    }
    messages.send(OpenStreamResponse.newBuilder().setMissing(missing).build());
  }

  /** Acts on one packet. Returns false if the client has closed its side. */
  private boolean readMore() {
    Packet<OpenStreamRequest> packet = messages.receive();
    if (packet instanceof Packet.Data<OpenStreamRequest> data) {
      files.data(data.chunk());
    } else if (packet instanceof Packet.Message<OpenStreamRequest> message) {
      take(message.message());
    }
    return packet != null;
  }

  private void take(OpenStreamRequest request) {
    switch (request.getKindCase()) {
      case FILE -> files.file(request.getFile());
      case NAMES -> files.names(request.getNames());
      case COMMAND -> execute(request.getCommand());
      case ACK ->
          Optional.ofNullable(running)
              .ifPresent(now -> now.stream().acknowledge(request.getAck().getFrames()));
      case START -> {
        if (start != null) {
          throw Failure.invalid("start", "a second one", "one to a call");
        }
        start = request.getStart();
      }
      default -> throw Failure.invalid("kind", "none", "a field that this server knows");
    }
  }

  private void execute(dev.framewire.v1.Command command) {
    Running now = running;
    if (now == null) {
      throw Failure.invalid(
          "command", Long.toUnsignedString(command.getNumber()), "none before the stream is ready");
    }
    files.checkBetweenFiles();
    try (var data = new IncomingData(messages, command.getDataSize(), now.stream()::acknowledge)) {
      now.stream()
          .execute(
              command.getNumber(),
              command.getHold(),
              () -> StreamRequests.command(resolver.command(command), now.settings()),
              data);
      data.skipRest();
    }
    if (command.hasSetView() || command.hasAddObject() || command.hasChangeObject()) {
      files.forget();
      resolver.files().forget();
    }
  }
}
