package dev.framewire.client;

import static java.util.Objects.requireNonNull;

import dev.framewire.internal.Chunk;
import dev.framewire.internal.Packet;
import dev.framewire.internal.PacketMarshaller;
import dev.framewire.v1.FrameEnd;
import dev.framewire.v1.FrameStart;
import dev.framewire.v1.RenderJob;
import dev.framewire.v1.RenderRequest;
import dev.framewire.v1.RenderResponse;
import dev.framewire.v1.RenderServiceGrpc;
import io.grpc.MethodDescriptor;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One {@code Render} as the caller sees it, over however many attempts it takes. Each attempt asks
 * only for the views whose frames have not been delivered. It runs on one thread.
 */
final class RenderCall {
  private static final MethodDescriptor<Packet<RenderRequest>, Packet<RenderResponse>> METHOD =
      PacketMarshaller.wrap(RenderServiceGrpc.getRenderMethod());

  private final Scene scene;
  private final List<View> views;
  private final @Nullable IntFunction<Path> files;
  private final Consumer<? super Frame> consumer;
  private final Backoff backoff;
  private int delivered;
  private long sent;
  private long total;

  /** Starts the timeout. With no {@code files}, frames are collected in memory. */
  RenderCall(
      Scene scene,
      List<View> views,
      @Nullable IntFunction<Path> files,
      Consumer<? super Frame> consumer) {
    this.scene = scene;
    this.views = List.copyOf(views);
    this.files = files;
    this.consumer = requireNonNull(consumer);
    backoff = scene.backoff();
  }

  void run() {
    try {
      if (!views.isEmpty()) {
        scene.connection().retry(METHOD, backoff, this::attempt);
      }
    } catch (FramewireException e) {
      throw scene.explain(e);
    }
  }

  private int attempt(Call<RenderRequest, RenderResponse> call) {
    var uploader =
        new FileUploader<>(
            call,
            file -> RenderRequest.newBuilder().setFile(file).build(),
            names -> RenderRequest.newBuilder().setNames(names).build(),
            scene.files(),
            this::uploaded);
    int first = delivered;
    var job = RenderJob.newBuilder().setStrict(scene.isStrict());
    scene.source().ifPresent(job::setScene);
    for (View view : views.subList(first, views.size())) {
      job.addViews(view.toProto());
      view.environment().ifPresent(environment -> uploader.add(environment.asset()));
    }
    uploader.sendSmallFiles();
    call.send(RenderRequest.newBuilder().setJob(job).build());
    while (delivered < views.size()) {
      RenderResponse response = call.receiveMessage();
      if (response.hasMissing()) {
        uploader.answer(response.getMissing());
      } else if (response.hasFrameStart()) {
        if (response.getFrameStart().getIndex() != delivered - first) {
          throw Errors.protocol("frames are out of order");
        }
        deliver(receiveFrame(call, uploader, response.getFrameStart()));
      }
    }
    call.finish();
    return delivered;
  }

  private Frame receiveFrame(
      Call<RenderRequest, RenderResponse> call,
      FileUploader<RenderRequest> uploader,
      FrameStart start) {
    try (FrameSink sink = sink(start)) {
      long size = 0;
      while (true) {
        Packet<RenderResponse> packet = call.receive();
        if (packet instanceof Packet.Data<RenderResponse> data) {
          try (Chunk chunk = data.chunk()) {
            size += chunk.remaining();
            sink.write(chunk);
          }
        } else if (!(packet instanceof Packet.Message<RenderResponse> next)
            || next.message().hasFrameStart()) {
          throw Errors.protocol("a frame has no end");
        } else if (next.message().hasMissing()) {
          uploader.answer(next.message().getMissing());
        } else if (next.message().hasFrameEnd()) {
          FrameEnd end = next.message().getFrameEnd();
          if (end.getSize() != size) {
            throw Errors.protocol("a frame of " + end.getSize() + " bytes came as " + size);
          }
          return new Frame(
              delivered, start, end, scene.warnings(end.getWarningsList()), sink.finish());
        }
      }
    }
  }

  private FrameSink sink(FrameStart start) {
    if (files != null) {
      return new FrameSink.ToFile(files.apply(delivered));
    }
    boolean raw = Format.of(start.getFormat()) == Format.RAW;
    return new FrameSink.ToMemory(
        scene.connection().memory(), raw ? 4L * start.getWidth() * start.getHeight() : 0);
  }

  private void deliver(Frame frame) {
    delivered++;
    backoff.reset();
    consumer.accept(frame);
    uploaded(sent, total);
  }

  private void uploaded(long bytesSent, long bytesTotal) {
    sent = bytesSent;
    total = bytesTotal;
    scene.report(new Progress(sent, total, delivered, views.size()));
  }
}
