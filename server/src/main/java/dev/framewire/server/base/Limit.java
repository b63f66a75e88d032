package dev.framewire.server.base;

import java.util.Locale;

/** The server's limits. Flags, capabilities and error messages all come from this one table. */
public enum Limit {
  UPLOAD_BYTES(Unit.BYTES, (2L << 30) - 1, "The files of one scene, together."),
  FILES(Unit.COUNT, 10_000, "Files in one scene or zip."),
  ZIP_BYTES(Unit.BYTES, (2L << 30) - 1, "What one zip or 3MF file expands to."),
  TEXELS(Unit.COUNT, 2L << 30, "Texels in one scene's images, together."),
  IMAGE_TEXELS(Unit.COUNT, 16384L * 16384, "Texels in one image."),
  TRIANGLES(Unit.COUNT, 100_000_000, "Triangles, lines and points in one scene, as drawn."),
  NODES(Unit.COUNT, 500_000, "Nodes in one scene."),
  OBJECTS(Unit.COUNT, 100_000, "Objects in one scene."),
  NESTING(Unit.COUNT, 1024, "Depth of the node tree."),
  IMPORT_BYTES(Unit.BYTES, MemoryBudget.IMPORTERS.cap(4L << 30), "Memory of one importer process."),
  IMPORT_TOTAL_BYTES(
      Unit.BYTES, MemoryBudget.IMPORTERS.cap(8L << 30), "Memory of all running imports, together."),
  IMPORT_SECONDS(Unit.SECONDS, 120, "Time for one import in an importer process."),
  OUTPUT_PIXELS(Unit.COUNT, 16384L * 16384, "Pixels in one frame."),
  VIEWS(Unit.COUNT, 10_000, "Views in one job."),
  GPU_BYTES(
      Unit.BYTES,
      MemoryBudget.DEVICE.cap(4L << 30),
      "Estimated memory of the scenes and render targets on one device."),
  ASSET_BYTES(Unit.BYTES, 4L << 30, "Uploaded files that are kept."),
  SCENE_BYTES(
      Unit.BYTES,
      Math.min(4L << 30, Runtime.getRuntime().maxMemory() / 3),
      "Memory of the imported scenes that are kept. The default is a third of the heap, up to 4 GiB."),
  JOBS(
      Unit.COUNT,
      Runtime.getRuntime().availableProcessors() + 2,
      "Scheduling slots: calls that work at one time. The default is the number of cores plus 2."),
  STREAMS(Unit.COUNT, 128, "Open render streams."),
  ENCODERS(
      Unit.COUNT,
      // An estimated 128 MiB for each.
      Math.max(
          1,
          MemoryBudget.ENCODERS.cap(
                  (long) Math.max(8, Runtime.getRuntime().availableProcessors()) << 27)
              >> 27),
      "Video encoders that run at one time. The default is the number of cores, and at least 8."),
  CLIP_BYTES(Unit.BYTES, 2L << 30, "Temporary files of one clip."),
  STREAM_BYTES(Unit.BYTES, 1L << 30, "Buffers and textures of one render stream."),
  QUEUE(Unit.COUNT, 256, "Calls that wait for a scheduling slot or for their client."),
  QUEUE_SECONDS(Unit.SECONDS, 30, "Time that a call may wait for its first scheduling slot."),
  IDLE_SECONDS(Unit.SECONDS, 120, "Time that a client may leave the server waiting."),
  HTTP_IDLE_SECONDS(
      Unit.SECONDS, 650, "Time that an HTTP connection may wait for its next request."),
  SOURCE_SECONDS(Unit.SECONDS, 10, "Time that a bucket may stay silent, in each of three tries."),
  REQUEST_SECONDS(Unit.SECONDS, 3600, "Time for one call, render streams aside.");

  /** What a limit counts. */
  public enum Unit {
    COUNT,
    BYTES,
    SECONDS
  }

  private final Unit unit;
  private final long defaultValue;
  private final String description;

  Limit(Unit unit, long defaultValue, String description) {
    this.unit = unit;
    this.defaultValue = defaultValue;
    this.description = description;
  }

  /** The name of the {@code serve} flag, without dashes: {@code max-triangles}. */
  public String flag() {
    return "max-" + name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public Unit unit() {
    return unit;
  }

  public long defaultValue() {
    return defaultValue;
  }

  public String description() {
    return description;
  }
}
