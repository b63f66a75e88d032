package dev.framewire.server.codec.video;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.codec.encode.OutputFormat;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The system's FFmpeg, and what it can encode. It runs as a child process, because its usual builds
 * are under the GPL and because a crash then fails only one request. Thread-safe.
 */
public final class Ffmpeg {
  public static final String INSTALL_HINT =
      "install FFmpeg with libx264 and libvpx on the server, such as Debian's ffmpeg package";

  private static final String PROPERTY = "framewire.ffmpeg";
  private static final Duration HANG_TIME = Duration.ofSeconds(60);
  private static final Pattern VERSION = Pattern.compile("version (\\S+)");
  private static final Installation NONE = new Installation("", Set.of());

  /** The version, and the names of the encoders that were built in. */
  private record Installation(String version, Set<String> encoders) {}

  private final String program;
  private final Duration hangTime;
  private Installation installation = NONE;
  private List<H264Encoder> h264 = List.of();

  /**
   * The program that the system property {@value #PROPERTY} names, or else the one on the PATH.
   * Nothing runs before it is needed.
   */
  public Ffmpeg() {
    this(System.getProperty(PROPERTY, "ffmpeg"), HANG_TIME);
  }

  /** A process that makes no progress for {@code hangTime} is killed. */
  public Ffmpeg(String program, Duration hangTime) {
    this.program = program;
    this.hangTime = hangTime;
  }

  /** Blocks for trial encodes, the first time that FFmpeg is there. */
  public VideoSupport support() {
    return new VideoSupport(
        installation().version(),
        h264().stream().map(H264Encoder::codec).findFirst().orElse(""),
        Arrays.stream(OutputFormat.values())
            .filter(format -> format.isClip() && canEncode(format))
            .toList());
  }

  /** Refuses a clip format that this machine cannot encode. H.264 is {@code MP4}. */
  void require(OutputFormat format, String what) {
    if (!canEncode(format)) {
      throw new Failure(
          Reason.UNSUPPORTED_FEATURE, "this server cannot encode " + what + ": " + INSTALL_HINT);
    }
  }

  /** The working H.264 encoders that take this size, with the best first. Never empty. */
  List<H264Encoder> h264For(VideoSpec spec) {
    List<H264Encoder> able = h264().stream().filter(encoder -> encoder.takes(spec)).toList();
    if (able.isEmpty()) {
      throw new Failure(
          Reason.UNSUPPORTED_FEATURE,
          "this server cannot encode H.264 at this size: " + INSTALL_HINT);
    }
    return able;
  }

  /** The options are separated by spaces. Files that they name are in {@code folder}. */
  FfmpegProcess start(String options, @Nullable Path folder, Cancellation cancellation) {
    List<String> command = new ArrayList<>(List.of(program, "-nostdin", "-loglevel", "error"));
    command.addAll(List.of(options.split(" ")));
    return new FfmpegProcess(command, folder, hangTime, cancellation);
  }

  private boolean canEncode(OutputFormat format) {
    return switch (format) {
      case MP4 -> !h264().isEmpty();
      case WEBM -> installation().encoders().contains("libvpx-vp9");
      case GIF -> installation().encoders().containsAll(List.of("gif", "utvideo", "pam"));
      default -> true;
    };
  }

  /** A miss is not remembered, so FFmpeg can be installed under a running server. */
  private synchronized Installation installation() {
    if (installation.equals(NONE)) {
      try (var version = start("-version", null, new Cancellation());
          var encoders = start("-encoders", null, new Cancellation())) {
        Matcher number = VERSION.matcher(version.readText());
        installation =
            new Installation(
                number.find() ? number.group(1) : "unknown",
                Set.copyOf(List.of(encoders.readText().split("\\s+"))));
      } catch (Failure e) {
        return NONE;
      }
    }
    return installation;
  }

  private synchronized List<H264Encoder> h264() {
    if (h264.isEmpty()) {
      Set<String> built = installation().encoders();
      h264 =
          Arrays.stream(H264Encoder.values())
              .filter(encoder -> built.contains(encoder.codec()) && works(encoder))
              .toList();
    }
    return h264;
  }

  /** Builds list hardware encoders whether or not the machine has the hardware. */
  private boolean works(H264Encoder encoder) {
    if (encoder == H264Encoder.X264) {
      return true;
    }
    // A trial costs a fifth of a second, which a machine with no such device is spared.
    List<String> devices =
        encoder == H264Encoder.NVENC ? List.of("/dev/nvidiactl", "/dev/dxg") : List.of("/dev/dri");
    if (devices.stream().map(Path::of).noneMatch(Files::exists)) {
      return false;
    }
    int side = H264Encoder.MIN_HARDWARE_SIDE;
    var spec = new PacketEncoder.Spec(new VideoSpec(side, side, 30, 85), 1 << 16);
    try (var trial = new PacketEncoder(this, List.of(encoder), spec, new Cancellation())) {
      return trial.encode(ByteBuffer.allocate(4 * side * side)).keyFrame();
    } catch (Failure e) {
      return false;
    }
  }
}
