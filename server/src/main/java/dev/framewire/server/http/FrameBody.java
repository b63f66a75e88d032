package dev.framewire.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.framewire.server.base.Warning;
import dev.framewire.server.engine.batch.FrameSink;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.render.camera.ResolvedCamera;
import dev.framewire.server.wire.Replies;
import dev.framewire.v1.FrameStart;
import io.netty.handler.codec.http.HttpHeaders;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a job's frames as a response: one frame as itself, or several as a zip. The call's thread
 * uses it.
 */
final class FrameBody implements FrameSink {
  /** Fixed, so that the same request gives the same bytes. */
  private static final LocalDateTime ENTRY_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  private final HttpHeaders headers;
  private final Consumer<ByteBuffer> body;
  private final @Nullable ZipOutputStream zip;
  private final JsonArray manifest = new JsonArray();
  private final Set<Warning> allWarnings = new LinkedHashSet<>();
  private final byte[] scratch;

  private interface ZipStep {
    void run(ZipOutputStream zip) throws IOException;
  }

  FrameBody(HttpHeaders headers, Consumer<ByteBuffer> body, boolean zipped) {
    this.headers = headers;
    this.body = body;
    scratch = new byte[zipped ? 64 << 10 : 0];
    zip =
        zipped
            ? new ZipOutputStream(
                new BufferedOutputStream(new ConsumerStream(body), scratch.length))
            : null;
  }

  @Override
  public void start(
      int index, FrameRequest request, ResolvedCamera camera, List<Warning> warnings) {
    FrameStart start = Replies.frameStart(index, request, camera);
    allWarnings.addAll(warnings);
    FrameHeaders.setWarnings(headers, List.copyOf(allWarnings));
    if (index == 0) {
      headers.set("Content-Type", zip == null ? request.format().mediaType() : "application/zip");
      FrameHeaders.setCamera(headers, start);
    }
    String extension = request.format().label().replace("jpeg", "jpg");
    String name = String.format(Locale.ROOT, "%03d.%s", index, extension);
    var entry = new JsonObject();
    entry.addProperty("file", name);
    entry.addProperty("width", start.getWidth());
    entry.addProperty("height", start.getHeight());
    entry.add("camera", ApiJson.camera(start));
    manifest.add(entry);
    // The other formats are compressed already.
    startEntry(name, extension.equals("raw") ? Deflater.BEST_SPEED : Deflater.NO_COMPRESSION);
  }

  @Override
  public void data(ByteBuffer bytes) {
    if (zip == null) {
      body.accept(bytes);
      return;
    }
    for (ByteBuffer rest = bytes.duplicate(); rest.hasRemaining(); ) {
      int count = Math.min(scratch.length, rest.remaining());
      rest.get(scratch, 0, count);
      ifZipped(out -> out.write(scratch, 0, count));
    }
  }

  @Override
  public void end(long size, List<Warning> warnings, Timings timings) {
    allWarnings.addAll(warnings);
    FrameHeaders.setWarnings(headers, List.copyOf(allWarnings));
    manifest
        .get(manifest.size() - 1)
        .getAsJsonObject()
        .add("warnings", ApiJson.warnings(Replies.warnings(warnings)));
    if (zip == null) {
      FrameHeaders.setTimings(headers, timings);
    }
  }

  /** Ends the body, after the last frame. */
  void finish() {
    startEntry("views.json", Deflater.BEST_SPEED);
    ifZipped(
        out -> {
          out.write(manifest.toString().getBytes(UTF_8));
          out.close();
        });
  }

  private void startEntry(String name, int level) {
    ifZipped(
        out -> {
          var entry = new ZipEntry(name);
          entry.setTimeLocal(ENTRY_TIME);
          out.putNextEntry(entry);
          out.setLevel(level);
        });
  }

  private void ifZipped(ZipStep step) {
    try {
      if (zip != null) {
        step.run(zip);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
