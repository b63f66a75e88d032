package dev.framewire.cli.doctor;

import dev.framewire.client.Capabilities;
import dev.framewire.client.Delivery;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.RenderStream;
import dev.framewire.client.StreamOptions;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.function.Function;

/** One transfer path, and the way to prove it. */
public enum Check {
  TEXTURE_UPLOAD(TextureChecks::upload),
  TEXTURE_SUBIMAGE(TextureChecks::subimage),
  COMPRESSED_UPLOAD(CompressedCheck::run),
  ASYNC_READBACK(FrameChecks::asyncReadback),
  BANDED_READBACK(FrameChecks::bandedReadback),
  TEXTURE_READBACK(TextureChecks::readback),
  DRAW_PIXELS(FrameChecks::drawPixels),
  BUFFER_COPY(BufferChecks::copy),
  RENDER_TO_VERTEX_ARRAY(BufferChecks::renderToVertexArray),
  BOUNDS_CHECKS(BoundsCheck::run);

  /** The check cannot run on this server. The message says why. */
  public static final class Skipped extends RuntimeException {
    private static final long serialVersionUID = 1;

    Skipped(String why) {
      super(why);
    }
  }

  /** The server has given a wrong answer. The message says which. */
  public static final class Failed extends RuntimeException {
    private static final long serialVersionUID = 1;

    Failed(String what) {
      super(what);
    }
  }

  /**
   * What a check that has passed has found.
   *
   * @param summary a phrase for a person
   * @param figures numbers and booleans, by their names in JSON
   */
  public record Findings(String summary, Map<String, Object> figures) {}

  @SuppressWarnings("ImmutableEnumChecker") // Each is a reference to a static method.
  private final Function<Probe, String> body;

  Check(Function<Probe, String> body) {
    this.body = body;
  }

  /** Such as {@code texture-upload}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Runs on a stream of its own. Throws {@link Skipped}, {@link Failed} or the SDK's exception. */
  public Findings run(FramewireClient client, Capabilities capabilities) {
    var options = StreamOptions.of(Probe.VIEW).withDelivery(Delivery.EVERY_FRAME);
    try (RenderStream stream = client.emptyScene().openStream(options)) {
      var probe = new Probe(stream, capabilities);
      return new Findings(body.apply(probe), probe.figures());
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
