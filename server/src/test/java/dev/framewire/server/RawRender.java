package dev.framewire.server;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.rpc.ErrorInfo;
import dev.framewire.v1.Digest;
import dev.framewire.v1.Format;
import dev.framewire.v1.RenderJob;
import dev.framewire.v1.RenderRequest;
import dev.framewire.v1.RenderResponse;
import dev.framewire.v1.RenderServiceGrpc;
import dev.framewire.v1.SceneSource;
import dev.framewire.v1.View;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.protobuf.StatusProto;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A Render call through the stock stub, which reads only when it is told to. */
public final class RawRender implements AutoCloseable {
  private final ClientCall<RenderRequest, RenderResponse> call;
  private final BlockingQueue<Optional<RenderResponse>> responses = new LinkedBlockingQueue<>();
  private final CompletableFuture<com.google.rpc.Status> ended = new CompletableFuture<>();

  public RawRender(io.grpc.Channel channel) {
    this(channel, CallOptions.DEFAULT);
  }

  public RawRender(io.grpc.Channel channel, CallOptions options) {
    call = channel.newCall(RenderServiceGrpc.getRenderMethod(), options);
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(RenderResponse response) {
            responses.add(Optional.of(response));
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            ended.complete(StatusProto.fromStatusAndTrailers(status, trailers));
            responses.add(Optional.empty());
          }
        },
        new Metadata());
  }

  public static Digest digest(byte[] bytes) {
    String hash =
        HexFormat.of().formatHex(dev.framewire.server.asset.Digest.newHash().digest(bytes));
    return Digest.newBuilder().setSha256(hash).setSize(bytes.length).build();
  }

  public static View.Builder raw(int width, int height) {
    return View.newBuilder().setWidth(width).setHeight(height).setFormat(Format.FORMAT_RAW);
  }

  /** A job of copies of a view. A null model is the empty scene. */
  public static RenderJob job(byte[] model, View.Builder view, int count) {
    RenderJob.Builder job =
        RenderJob.newBuilder().addAllViews(Collections.nCopies(count, view.build()));
    if (model != null) {
      job.setScene(SceneSource.newBuilder().setRoot("m.gltf").putFiles("m.gltf", digest(model)));
    }
    return job.build();
  }

  public RawRender send(RenderRequest.Builder request) {
    call.sendMessage(request.build());
    return this;
  }

  public RawRender send(RenderJob job) {
    return send(RenderRequest.newBuilder().setJob(job));
  }

  public RawRender file(byte[] bytes) {
    return send(RenderRequest.newBuilder().setFile(digest(bytes))).data(bytes);
  }

  public RawRender data(byte[] bytes) {
    for (int at = 0; at < bytes.length; at += 1 << 20) {
      send(
          RenderRequest.newBuilder()
              .setData(ByteString.copyFrom(bytes, at, Math.min(1 << 20, bytes.length - at))));
    }
    return this;
  }

  public RawRender halfClose() {
    call.halfClose();
    return this;
  }

  public boolean isReady() {
    return call.isReady();
  }

  /** The next message, or null at the end. */
  public RenderResponse next() {
    call.request(1);
    try {
      return requireNonNull(responses.poll(90, TimeUnit.SECONDS), "no response").orElse(null);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Reads to the end, and returns the whole frames. */
  public List<ByteString> frames() {
    List<ByteString> frames = new ArrayList<>();
    ByteString frame = ByteString.EMPTY;
    for (RenderResponse response = next(); response != null; response = next()) {
      frame = frame.concat(response.getData());
      if (response.hasFrameEnd()) {
        assertThat(response.getFrameEnd().getSize()).isEqualTo(frame.size());
        frames.add(frame);
        frame = ByteString.EMPTY;
      }
    }
    return frames;
  }

  /** Reads to the end, and returns the status. */
  public com.google.rpc.Status status() {
    call.request(Integer.MAX_VALUE);
    return ended.orTimeout(90, TimeUnit.SECONDS).join();
  }

  /** Reads to the end, and returns the error's reason, or else the status code's name. */
  public String reason() {
    com.google.rpc.Status status = status();
    try {
      return status.getDetailsCount() == 0
          ? Status.fromCodeValue(status.getCode()).getCode().name()
          : status.getDetails(0).unpack(ErrorInfo.class).getReason();
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException(e);
    }
  }

  public boolean hasEnded() {
    return ended.isDone();
  }

  @Override
  public void close() {
    call.cancel("the test has gone", null);
  }
}
