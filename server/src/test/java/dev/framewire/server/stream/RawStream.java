package dev.framewire.server.stream;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.framewire.server.RawRender;
import dev.framewire.server.TestServer;
import dev.framewire.v1.Ack;
import dev.framewire.v1.Command;
import dev.framewire.v1.OpenStreamRequest;
import dev.framewire.v1.OpenStreamResponse;
import dev.framewire.v1.RenderServiceGrpc;
import dev.framewire.v1.Result;
import dev.framewire.v1.StreamFrameStart;
import dev.framewire.v1.StreamStart;
import io.grpc.stub.BlockingClientCall;
import java.util.ArrayList;
import java.util.List;

/** An OpenStream call through the stock stub, which acknowledges nothing. */
public final class RawStream implements AutoCloseable {
  private final BlockingClientCall<OpenStreamRequest, OpenStreamResponse> call;
  private long number;

  public RawStream(TestServer server, StreamStart.Builder start) throws Exception {
    call = RenderServiceGrpc.newBlockingV2Stub(server.channel()).openStream();
    send(OpenStreamRequest.newBuilder().setStart(start));
    assertThat(next().hasReady()).isTrue();
  }

  public static StreamStart.Builder start(int width, int height) {
    return StreamStart.newBuilder().setView(RawRender.raw(width, height));
  }

  void send(OpenStreamRequest.Builder request) throws Exception {
    call.write(request.build());
  }

  /** Returns the command's number, which is the next unless it has one. */
  public long send(Command.Builder command) throws Exception {
    number = command.getNumber() == 0 ? number + 1 : command.getNumber();
    send(OpenStreamRequest.newBuilder().setCommand(command.setNumber(number)));
    return number;
  }

  void data(int size) throws Exception {
    send(OpenStreamRequest.newBuilder().setData(ByteString.copyFrom(new byte[size])));
  }

  public void acknowledge(long frames) throws Exception {
    send(OpenStreamRequest.newBuilder().setAck(Ack.newBuilder().setFrames(frames)));
  }

  public OpenStreamResponse next() throws Exception {
    return requireNonNull(call.read());
  }

  /** The messages up to a command's result, which is the last. */
  List<OpenStreamResponse> through(long command) throws Exception {
    List<OpenStreamResponse> messages = new ArrayList<>();
    do {
      messages.add(next());
    } while (messages.get(messages.size() - 1).getResult().getCommand() != command);
    return messages;
  }

  Result result(long command) throws Exception {
    List<OpenStreamResponse> messages = through(command);
    return messages.get(messages.size() - 1).getResult();
  }

  public StreamFrameStart nextFrame() throws Exception {
    OpenStreamResponse message = next();
    while (!message.hasFrameStart()) {
      message = next();
    }
    return message.getFrameStart();
  }

  /** Closes the client's side, and returns the messages up to the call's end. */
  List<OpenStreamResponse> finish() throws Exception {
    call.halfClose();
    return rest();
  }

  List<OpenStreamResponse> rest() throws Exception {
    List<OpenStreamResponse> messages = new ArrayList<>();
    while (call.hasNext()) {
      messages.add(next());
    }
    return messages;
  }

  @Override
  public void close() {
    call.cancel("the test is over", null);
  }
}
