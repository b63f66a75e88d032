package dev.framewire.bench;

import dev.framewire.client.Format;
import dev.framewire.client.Frame;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.Scene;
import dev.framewire.client.View;
import dev.framewire.server.ServerOptions;
import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.Driver;
import dev.framewire.server.gl.Fence;
import dev.framewire.server.gl.Gl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The orbit as PNG over a distant link, with and without overlap. */
final class Pipeline implements Benchmark {
  private static final Duration ROUND_TRIP = Duration.ofMillis(20);

  /** Blocks the render thread until the pixels are there, as ReadPixels does without a buffer. */
  private static final class Synchronous implements Driver {
    @Override
    public Fence packFence(Gl gl, Fence fence, Buffer written, long bytes) {
      gl.finish();
      return fence;
    }
  }

  @Override
  public Result run(Site site) throws Exception {
    double ours = rate(site, ServerOptions.standalone(), false);
    ServerOptions synchronous =
        ServerOptions.standalone().driver(new Synchronous()).framesInFlight(1);
    site.note(
        "synchronous, but with all views asked for at once: %.2f frames/s",
        rate(site, synchronous, false));
    return new Result(ours, "frames/s", rate(site, synchronous, true));
  }

  /** With {@code oneByOne}, a view is asked for when the frame before it has arrived. */
  private static double rate(Site site, ServerOptions options, boolean oneByOne) throws Exception {
    try (var server = new LocalServer(options);
        var link = new SlowLink(server.port(), ROUND_TRIP, Double.POSITIVE_INFINITY);
        FramewireClient client = link.connect()) {
      Scene shoe = client.upload(site.model("Shoe"));
      List<View> views = Orbit.views(shoe.inspect(), Format.PNG);
      List<Frame> frames = new ArrayList<>();
      Measure.Work orbit =
          () -> {
            frames.clear();
            if (oneByOne) {
              views.forEach(view -> frames.add(shoe.render(view)));
            } else {
              shoe.render(views, frames::add);
            }
          };
      double seconds = Measure.medianSeconds(1, 1, orbit);
      Orbit.check(shoe, views, frames);
      return Orbit.VIEWS / seconds;
    }
  }
}
