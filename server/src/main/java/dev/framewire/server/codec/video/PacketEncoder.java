package dev.framewire.server.codec.video;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Threads;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadFactory;

/**
 * Encodes live pictures as H.264, with one packet out for each picture in. Its size and bit rate
 * are fixed, as FFmpeg's command line cannot change them. One thread encodes; any may close it.
 *
 * <p>A bare H.264 stream shows where a packet ends only when the next begins. So FFmpeg writes AVI,
 * whose chunks have lengths and hold the packets as they are.
 */
public final class PacketEncoder implements AutoCloseable {
  /** The bit rate is at most that of {@code maxFrameBytes} in every frame. */
  public record Spec(VideoSpec video, long maxFrameBytes) {}

  /**
   * One access unit in Annex B form.
   *
   * @param codec for a key frame, its codec string as in RFC 6381; otherwise empty
   */
  public record Packet(ByteBuffer bytes, String codec) {
    public boolean keyFrame() {
      return !codec.isEmpty();
    }
  }

  private static final ThreadFactory THREADS = Threads.named("video-start");
  private static final int SEQUENCE_PARAMETER_SET = 7;
  private static final int FIRST_SLICE_TYPE = 1;
  private static final int LAST_SLICE_TYPE = 5;

  private final Spec spec;
  private final Cancellation closed = new Cancellation();
  private final Cancellation.Registration onCancel;
  private final Cancellation request;
  private final CompletableFuture<FfmpegProcess> process;

  /** Starts in the background, with the first of the encoders that works. */
  PacketEncoder(Ffmpeg ffmpeg, List<H264Encoder> encoders, Spec spec, Cancellation request) {
    this.spec = spec;
    this.request = request;
    onCancel = request.onCancel(this::stop);
    process =
        CompletableFuture.supplyAsync(
            () -> start(ffmpeg, encoders), task -> THREADS.newThread(task).start());
  }

  public Spec spec() {
    return spec;
  }

  /** True once {@link #encode} will not have to wait for FFmpeg to start. */
  public boolean isStarted() {
    return process.isDone();
  }

  /** Encodes a picture's RGBA rows. The first packet is a key frame. Blocks. */
  public Packet encode(ByteBuffer picture) {
    try {
      FfmpegProcess running = closed.await(process);
      running.write(picture);
      byte[] packet = readPacket(running);
      return new Packet(ByteBuffer.wrap(packet), codec(packet));
    } catch (Failure e) {
      request.check();
      throw e;
    }
  }

  @Override
  public void close() {
    onCancel.close();
    stop();
  }

  private void stop() {
    closed.cancel(new Failure(Reason.CANCELLED, "the video encoder is closed"));
  }

  /** A blank picture, whose packet is dropped, has the encoder set up and proves that it works. */
  private FfmpegProcess start(Ffmpeg ffmpeg, List<H264Encoder> encoders) {
    VideoSpec video = spec.video();
    String options =
        encoders.get(0).forLive(video, spec.maxFrameBytes())
            + " -force_key_frames expr:lte(n,1) -flush_packets 1 -f avi pipe:1";
    FfmpegProcess started = ffmpeg.start(options, null, closed);
    try {
      ByteBuffer row = ByteBuffer.allocate(4 * video.width());
      for (int y = 0; y < video.height(); y++) {
        started.write(row);
      }
      readPacket(started);
      return started;
    } catch (Failure e) {
      started.close();
      if (encoders.size() == 1 || closed.isCancelled()) {
        throw e;
      }
      // A GPU may have no session left.
      return start(ffmpeg, encoders.subList(1, encoders.size()));
    }
  }

  private static byte[] readPacket(FfmpegProcess avi) {
    while (true) {
      byte[] header = avi.read(8);
      String id = new String(header, 0, 4, StandardCharsets.US_ASCII);
      int size = ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN).getInt(4);
      if (id.equals("RIFF") || id.equals("LIST")) {
        // Its type, after which come its own chunks.
        avi.read(4);
        continue;
      }
      byte[] chunk = avi.read(size);
      avi.read(size & 1);
      if (id.equals("00dc") && size > 0) {
        return chunk;
      }
    }
  }

  /** The profile, the constraints and the level are the first bytes of the parameter set. */
  private static String codec(byte[] packet) {
    for (int at = 3; at + 3 < packet.length; at++) {
      if (packet[at - 3] == 0 && packet[at - 2] == 0 && packet[at - 1] == 1) {
        int type = packet[at] & 31;
        if (type == SEQUENCE_PARAMETER_SET) {
          return "avc1." + HexFormat.of().formatHex(packet, at + 1, at + 4);
        } else if (type >= FIRST_SLICE_TYPE && type <= LAST_SLICE_TYPE) {
          break;
        }
      }
    }
    return "";
  }
}
