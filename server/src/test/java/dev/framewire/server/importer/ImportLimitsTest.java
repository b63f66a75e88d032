package dev.framewire.server.importer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

class ImportLimitsTest {
  private static final Reason OVER = Reason.LIMIT_EXCEEDED;

  private static GltfFixture chain(int depth) {
    var nodes = new StringJoiner(",", "[", ",{mesh: 0}]");
    IntStream.range(1, depth).forEach(i -> nodes.add("{children: [" + i + "]}"));
    return new GltfFixture().set("nodes", nodes);
  }

  private static GltfFixture instanced(long count) {
    var gltf = new GltfFixture();
    int moves = gltf.accessor(-1, GltfFixture.FLOAT, "VEC3", count);
    return gltf.set("nodes.0.extensions.EXT_mesh_gpu_instancing.attributes.TRANSLATION", moves);
  }

  /** A zip whose directory gives its one file this size. */
  private static byte[] zipClaiming(int size) {
    byte[] zip = Fixtures.zip(Map.of("m.stl", new byte[1 << 20]));
    int entry = new String(zip, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2");
    return ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN).putInt(entry + 24, size).array();
  }

  private static Upload hugeImage(int side) {
    byte[] png = Fixtures.png(0);
    ByteBuffer.wrap(png).putInt(16, side).putInt(20, side);
    var checksum = new CRC32();
    checksum.update(png, 12, 17);
    ByteBuffer.wrap(png).putInt(29, (int) checksum.getValue());
    return new GltfFixture().textured("a.png").upload().with("a.png", png);
  }

  @Test
  void eachLimitPassesItsValueAndRefusesOneMore() {
    Upload zip =
        Fixtures.zipped("m.zip", new Upload("m.stl", Fixtures.STL).with("a", "").with("b", ""));
    String twoFaces = Fixtures.STL + Fixtures.STL;
    record Case(Limit limit, long value, Upload upload) {}
    for (Case each :
        List.of(
            new Case(Limit.NODES, 5, chain(5).upload()),
            new Case(Limit.NESTING, 5, chain(5).upload()),
            new Case(Limit.TRIANGLES, 7, instanced(7).upload()),
            new Case(Limit.TRIANGLES, 2, new Upload("m.stl", twoFaces)),
            new Case(
                Limit.TRIANGLES, 2, new Upload("m.obj", Fixtures.OBJ.replace("3/3", "3/3 1/1"))),
            new Case(Limit.IMAGE_TEXELS, 100, hugeImage(10)),
            new Case(Limit.TEXELS, 100, hugeImage(10)),
            new Case(Limit.FILES, 3, new Upload("m.zip", zip.files.get("m.zip"))),
            new Case(Limit.ZIP_BYTES, Fixtures.STL.length(), zip))) {
      each.upload.limit(each.limit, each.value).load();
      each.upload.limit(each.limit, each.value - 1).isRefused(OVER, "--" + each.limit.flag());
    }
  }

  @Test
  void aVeryDeepTreeNeedsNoStack() {
    assertThat(chain(50_000).upload().limit(Limit.NESTING, 50_000).load().nodes()).hasSize(50_000);
    new Upload("m.gltf", "{\"a\":" + "[".repeat(100_000)).isRefused(Reason.INVALID_MODEL, "JSON");
  }

  @Test
  void aZipEntryCannotGiveMoreThanItsDirectorySays() {
    new Upload("m.zip", zipClaiming(100)).isRefused(Reason.INVALID_MODEL, "m.stl", "size");
  }

  @Test
  void cancellationStopsAnImport() {
    var cancellation = new Cancellation();
    cancellation.cancel(new Failure(Reason.CANCELLED, "gone"));
    try (var importer = new Importer(Limits.DEFAULT)) {
      Upload.assertRefused(
          () -> new Upload("m.stl", Fixtures.STL).load(importer, cancellation),
          Reason.CANCELLED,
          "gone");
    }
  }

  @Test
  void bombsAreRefusedInASmallHeap() throws Exception {
    assertThat(Jvm.run(Jvm.command("48m", Bombs.class.getName()))).contains("all refused");
  }

  /** An allocation before a check would end this with an {@link OutOfMemoryError}. */
  static final class Bombs {
    public static void main(String[] arguments) {
      instanced(2_000_000_000).upload().isRefused(OVER, "triangles");
      instanced(90_000_000).upload().isRefused(OVER, "bytes");
      GltfFixture zeros = new GltfFixture().set("accessors.0.bufferView", "null");
      zeros.set("accessors.0.count", 1L << 62).upload().isRefused(OVER, "triangles");
      zeros.set("accessors.0.count", 200_000_000).upload().isRefused(OVER, "bytes");
      new Upload("m.gltf", "{\"nodes\":[" + "{},".repeat(1_000_000) + "{}]}")
          .isRefused(OVER, "bytes");
      hugeImage(60_000).isRefused(OVER, "texels");
      new Upload("m.zip", zipClaiming(-2)).isRefused(OVER, "--max-zip-bytes");
      new Upload("m.zip", zipClaiming(2_000_000_000)).isRefused(OVER, "bytes");
      new Upload("m.ply", Fixtures.PLY.replace("face 1", "face 99999999999"))
          .isRefused(OVER, "triangles");
      new Upload("m.ply", Fixtures.PLY.replace("vertex 3", "vertex 99999999"))
          .isRefused(Reason.INVALID_MODEL, "truncated");
      byte[] stl = Fixtures.binaryStl("", 0, Fixtures.TRIANGLE);
      stl[83] = -1;
      new Upload("m.stl", stl).isRefused(Reason.INVALID_MODEL, "truncated");
      var doubling = new StringBuilder("<object id='80'>" + Fixtures.THREE_MF_MESH + "</object>");
      for (int id = 79; id > 0; id--) {
        String component = "<component objectid='" + (id + 1) + "'/>";
        doubling.append("<object id='" + id + "'>" + component + component + "</object>");
      }
      Fixtures.zipped("m.3mf", Fixtures.threeMf(doubling.toString())).isRefused(OVER, "nodes");
      System.out.println("all refused");
    }
  }
}
