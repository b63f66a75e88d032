package dev.framewire.server.engine.batch;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Warning;
import dev.framewire.server.codec.video.ClipEncoder;
import dev.framewire.server.codec.video.ClipFolder;
import dev.framewire.server.codec.video.VideoEncoders;
import dev.framewire.server.codec.video.VideoSpec;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.render.camera.ResolvedCamera;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.lwjgl.system.MemoryUtil;

/**
 * Takes a job's pictures into a clip, and then sends the file as one frame. The call's thread uses
 * it, so an encoder that is behind holds back the drawing just as a slow client does.
 */
public final class ClipSink implements FrameSink {
  private static final long PROGRESS_INTERVAL = TimeUnit.SECONDS.toNanos(1);
  private static final int SEND_BYTES = 256 << 10;

  /** Draws pictures, and gives them to a sink. */
  public interface Drawer {
    void draw(List<FrameRequest> pictures, FrameSink sink);
  }

  private final Call call;
  private final int pictureCount;
  private final ClipFolder folder;
  private final FrameSink client;
  private final Timings timings = new Timings();
  private final Set<Warning> warnings = new LinkedHashSet<>();
  private @Nullable ClipEncoder encoder;
  private @Nullable ResolvedCamera firstCamera;
  private int drawn;
  private long lastProgress;

  private ClipSink(Call call, int pictureCount, ClipFolder folder, FrameSink client) {
    this.call = call;
    this.pictureCount = pictureCount;
    this.folder = folder;
    this.client = client;
    lastProgress = call.ticker().nanos();
  }

  /** Draws the pictures, and sends their clip. If anything fails first, none of it is sent. */
  public static void run(
      Call call,
      VideoEncoders encoders,
      List<FrameRequest> pictures,
      double fps,
      Drawer drawer,
      FrameSink client) {
    try (var folder = new ClipFolder(call.limits())) {
      var sink = new ClipSink(call, pictures.size(), folder, client);
      sink.encode(encoders, pictures, fps, drawer);
      call.endTurn();
      sink.send(pictures.get(0));
    } catch (IOException | UncheckedIOException e) {
      throw new Failure(Reason.INTERNAL, "the clip's temporary file could not be written", e);
    }
  }

  @Override
  public void start(int index, FrameRequest request, ResolvedCamera camera, List<Warning> known) {
    if (index == 0) {
      firstCamera = camera;
    }
  }

  @Override
  public void data(ByteBuffer bytes) {
    requireNonNull(encoder).write(bytes);
  }

  @Override
  public void end(long size, List<Warning> ofPicture, Timings picture) {
    requireNonNull(encoder).endPicture();
    folder.checkSize();
    warnings.addAll(ofPicture);
    for (Stage stage : Stage.values()) {
      // A picture was sent to the encoder.
      timings.add(stage == Stage.SEND ? Stage.ENCODE : stage, picture.nanos(stage));
    }
    drawn++;
    reportProgress();
  }

  private void encode(
      VideoEncoders encoders, List<FrameRequest> pictures, double fps, Drawer drawer)
      throws IOException {
    FrameRequest first = pictures.get(0);
    var spec =
        new VideoSpec(first.view().width(), first.view().height(), fps, first.formatQuality());
    boolean alpha = pictures.stream().anyMatch(picture -> picture.view().background() == null);
    try (VideoEncoders.Permit permit = encoders.acquireForClip(call.cancellation(), call::endTurn);
        ClipEncoder opened = permit.openClip(first.format(), spec, alpha, folder)) {
      encoder = opened;
      drawer.draw(
          pictures.stream().map(picture -> picture.withFormat(opened.input())).toList(), this);
      long start = System.nanoTime();
      opened.finish(this::reportProgress);
      timings.addSince(Stage.ENCODE, start);
    }
    folder.checkSize();
  }

  private void reportProgress() {
    long now = call.ticker().nanos();
    if (now - lastProgress >= PROGRESS_INTERVAL) {
      lastProgress = now;
      client.progress(drawn, pictureCount);
    }
  }

  private void send(FrameRequest request) throws IOException {
    long start = System.nanoTime();
    ByteBuffer chunk = MemoryUtil.memAlloc(SEND_BYTES);
    try (FileChannel file = FileChannel.open(folder.file())) {
      client.start(0, request, requireNonNull(firstCamera), List.copyOf(warnings));
      while (file.read(chunk.clear()) > 0) {
        client.data(chunk.flip());
      }
      timings.addSince(Stage.SEND, start);
      client.end(file.size(), List.copyOf(warnings), timings);
    } finally {
      MemoryUtil.memFree(chunk.clear());
    }
  }
}
