package dev.framewire.client;

import static java.util.Objects.requireNonNull;

import dev.framewire.internal.Chunk;
import dev.framewire.internal.Packet;
import dev.framewire.internal.PacketMarshaller;
import dev.framewire.v1.ClipProgress;
import dev.framewire.v1.FrameEnd;
import dev.framewire.v1.FrameStart;
import dev.framewire.v1.RenderJob;
import dev.framewire.v1.RenderRequest;
import dev.framewire.v1.RenderResponse;
import dev.framewire.v1.RenderServiceGrpc;
import io.grpc.MethodDescriptor;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One {@code Render} as the caller sees it, over however many attempts it takes. Each attempt asks
 * only for the views whose frames have not been delivered, but a clip or a played animation is
 * asked for whole. It runs on one thread.
 */
final class RenderCall {
  private static final MethodDescriptor<Packet<RenderRequest>, Packet<RenderResponse>> METHOD =
      PacketMarshaller.wrap(RenderServiceGrpc.getRenderMethod());

  /** A longer job is sent in parts, to stay under gRPC's limit of 4 MiB on a message. */
  private static final int MAX_JOB_BYTES = 3 << 20;

  /** After this many attempts, drawing a part of a clip again no longer counts as progress. */
  private static final int MAX_RESTARTS = 5;

  private final Scene scene;
  private final List<View> views;
  private final @Nullable FrameFiles files;
  private final Consumer<? super Frame> consumer;
  private final Backoff backoff;
  private final boolean clip;
  private final boolean whole;
  private int attemptsWithProgress;
  private int delivered;

  /** The frames to deliver. */
  private int expected;

  private int picturesDone;
  private int picturesTotal;
  private long sent;
  private long total;

  /** Starts the timeout. With no {@code files}, frames are collected in memory. */
  RenderCall(
      Scene scene, List<View> views, @Nullable FrameFiles files, Consumer<? super Frame> consumer) {
    this.scene = scene;
    this.views = List.copyOf(views);
    this.files = files;
    this.consumer = requireNonNull(consumer);
    backoff = scene.backoff();
    clip = !views.isEmpty() && views.get(0).format().isClip();
    whole = clip || (!views.isEmpty() && views.get(0).plays());
    expected = clip ? 1 : views.size();
    picturesTotal = views.size();
  }

  void run() {
    if (views.isEmpty()) {
      return;
    }
    scene.content().prepare(scene, backoff);
    try {
      while (delivered < expected) {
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
            scene.content(),
            this::uploaded);
    int first = whole ? 0 : delivered;
    RenderJob job = job(first, uploader);
    uploader.sendSmallFiles();
    call.send(RenderRequest.newBuilder().setJob(job).build());
    int next = first;
    boolean progressed = false;
    while (next < (whole ? expected : first + job.getViewsCount())) {
      RenderResponse response = call.receiveMessage();
      if (response.hasMissing()) {
        uploader.answer(response.getMissing());
      } else if (response.hasProgress()) {
        attemptsWithProgress += progressed ? 0 : 1;
        progressed = true;
        drawn(response.getProgress());
      } else if (response.hasFrameStart()) {
        FrameStart start = response.getFrameStart();
        if (start.getIndex() != next - first) {
          throw Errors.protocol("frames are out of order");
        }
        picturesTotal = whole ? Math.max(views.size(), start.getFrameCount()) : picturesTotal;
        expected = clip ? 1 : picturesTotal;
        boolean repeated = next++ < delivered;
        Frame frame = receiveFrame(call, uploader, start, repeated);
        if (repeated) {
          frame.release();
        } else {
          deliver(frame);
        }
      }
    }
    call.finish();
    return delivered;
  }

  private RenderJob job(int first, FileUploader<RenderRequest> uploader) {
    var job = RenderJob.newBuilder().setStrict(scene.isStrict());
    scene.content().source().ifPresent(job::setScene);
    long bytes = job.getScene().getSerializedSize();
    for (View view : views.subList(first, views.size())) {
      bytes += view.toProto().getSerializedSize();
      if (bytes > MAX_JOB_BYTES && !whole && job.getViewsCount() > 0) {
        break;
      }
      job.addViews(view.toProto());
      view.assets().forEach(uploader::add);
    }
    return job.build();
  }

  private void drawn(ClipProgress progress) {
    if (attemptsWithProgress <= MAX_RESTARTS) {
      backoff.reset();
    }
    picturesDone = progress.getFramesDrawn();
    picturesTotal = progress.getFrameCount();
    uploaded(sent, total);
  }

  private Frame receiveFrame(
      Call<RenderRequest, RenderResponse> call,
      FileUploader<RenderRequest> uploader,
      FrameStart start,
      boolean repeated) {
    try (FrameSink sink = sink(start, repeated)) {
      long size = 0;
      while (true) {
        size += sink instanceof FrameSink.ToMemory memory ? call.fill(memory.buffer()) : 0;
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
              delivered,
              picturesTotal,
              start,
              end,
              scene.warnings(end.getWarningsList()),
              sink.finish());
        }
      }
    }
  }

  private FrameSink sink(FrameStart start, boolean repeated) {
    if (files != null && !repeated) {
      return new FrameSink.ToFile(files.file(delivered, expected));
    }
    boolean raw = Format.of(start.getFormat()) == Format.RAW;
    return new FrameSink.ToMemory(
        scene.connection().memory(), raw ? 4L * start.getWidth() * start.getHeight() : 0);
  }

  private void deliver(Frame frame) {
    delivered++;
    picturesDone = clip ? picturesTotal : delivered;
    backoff.reset();
    consumer.accept(frame);
    uploaded(sent, total);
  }

  private void uploaded(long bytesSent, long bytesTotal) {
    sent = bytesSent;
    total = bytesTotal;
    scene.report(new Progress(sent, total, picturesDone, picturesTotal));
  }
}
