package dev.framewire.server.importer;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import java.util.Arrays;

/**
 * Jazzer's way into the parsers that run inside the server. The first byte says which file the rest
 * is. Anything but a valid scene or a {@link Failure} is a finding.
 */
public final class ParserFuzzTarget {
  private static final Importer IMPORTER =
      new Importer(
          Limits.DEFAULT.with(Limit.IMPORT_BYTES, 32 << 20).with(Limit.IMAGE_TEXELS, 4096));
  private static final byte[] IMAGE = Fixtures.png(0x808080ff);

  /** The files that can be fuzzed. */
  enum Kind {
    GLTF,
    OBJ,
    MTL,
    STL,
    PLY,
    THREE_MF,
    ZIP
  }

  private ParserFuzzTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length > 0) {
      Kind kind = Kind.values()[(input[0] & 0xff) % Kind.values().length];
      load(kind, Arrays.copyOfRange(input, 1, input.length));
    }
  }

  static void load(Kind kind, byte[] bytes) {
    Upload upload =
        switch (kind) {
          case MTL -> new Upload("m.obj", Fixtures.OBJ).with("m.mtl", bytes);
          case THREE_MF ->
              Fixtures.zipped("m", new Upload("3D/3dmodel.model", bytes).with("wood.png", IMAGE));
          default -> new Upload("m." + kind, bytes).with("m.mtl", Fixtures.MTL);
        };
    try {
      upload.with("wood.png", IMAGE).load(IMPORTER, new Cancellation());
    } catch (Failure e) {
      if (e.reason() == Reason.INTERNAL) {
        throw e;
      }
    }
  }
}
