package dev.framewire.server.importer.usd;

import static dev.framewire.server.importer.usd.Stages.layer;
import static dev.framewire.server.importer.usd.Stages.resource;
import static dev.framewire.server.importer.usd.Stages.size;
import static dev.framewire.server.importer.usd.Stages.upload;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.importer.Fixtures;
import dev.framewire.server.importer.Upload;
import dev.framewire.server.scene.Scene;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class UsdLayerTest {
  private static Upload rich(byte[] file) {
    return new Upload("rich.usd", file).with("wood.png", Fixtures.png(0xff804020));
  }

  @Example
  void eachCrateVersionReadsAsItsText() {
    Scene text = rich(resource("rich.usda")).load();
    assertThat(text.variants()).containsExactly("large", "small");
    assertThat(text.warnings()).isEmpty();
    for (String version : List.of("0.4", "0.7", "0.8")) {
      assertThat(rich(resource("rich-" + version + ".usdc")).load())
          .usingRecursiveComparison()
          .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-6, Double.class)
          .withEqualsForType((a, b) -> Arrays.equals(rounded(a), rounded(b)), double[].class)
          .withEqualsForType(
              (a, b) ->
                  a.length == b.length
                      && IntStream.range(0, a.length).allMatch(i -> Math.abs(a[i] - b[i]) < 1e-5),
              float[].class)
          .withEqualsForType(Arrays::equals, int[].class)
          .withEqualsForType(ByteBuffer::equals, ByteBuffer.class)
          .ignoringFields("images")
          .isEqualTo(text);
    }
  }

  private static long[] rounded(double[] values) {
    return Arrays.stream(values).mapToLong(value -> Math.round(value * 1e4)).toArray();
  }

  @Example
  void aPackageStartsWithItsRootLayer() {
    Upload files =
        new Upload("a.usda", layer("def 'A' (references = @parts/c.usda@) {}"))
            .with("parts/c.usda", layer("def Cube 'C' { double size = 6 }"))
            .with("b.usda", layer("def Cube 'Other' {}"));
    assertThat(size(Fixtures.zipped("m.usdz", files))).isEqualTo(6);
    assertThat(
            size(
                upload("def 'A' (references = @m.usdz@) {}")
                    .with("m.usdz", Fixtures.zip(files.files))))
        .isEqualTo(6);
  }

  @Example
  void aZippedFoldersRootIsTheLayerThatNoOtherNames() {
    Upload files =
        new Upload("kit/z.usda", layer("def 'A' (references = @geo.usda@) { double size = 6 }"))
            .with("kit/geo.usda", layer("def Cube 'C' {}" + " ".repeat(99)));
    assertThat(size(Fixtures.zipped("m.zip", files))).isEqualTo(6);
    assertThat(size(Fixtures.zipped("m.zip", files.with("README", "first")))).isEqualTo(6);
  }

  @Example
  void textReadsTheSameInAnyEncodingAndLayout() {
    String text =
        layer(
            "( 'a \\' note' )\n// c\ndef Cube \"C\" ( customData = { dictionary d = { int[] 'k' = [1] } } ) /* } */ {\n reorder properties = ['size']; custom uniform double size = 3e0 }");
    for (byte[] file :
        List.of(
            ("\ufeff" + text.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_8),
            text.getBytes(StandardCharsets.UTF_16))) {
      assertThat(size(new Upload("m.usda", file))).isEqualTo(3);
    }
  }

  @Example
  void aSyntaxErrorNamesItsLine() {
    upload("def Cube 'C' {\n double size = (1, x)\n}")
        .isRefused(Reason.INVALID_MODEL, "line 3", "root.usda", "a number");
    upload("def Cube 'C' {").isRefused(Reason.INVALID_MODEL, "the end of the file");
    upload("def 'A' {".repeat(5000)).isRefused(Reason.LIMIT_EXCEEDED, "depth of USD prims");
    upload("def 'A' { int a = " + "[".repeat(5000))
        .isRefused(Reason.LIMIT_EXCEEDED, "depth of USD values");
  }

  @Example
  void countsAndOffsetsPastACrateAreRefused() {
    byte[] crate = resource("rich-0.8.usdc");
    rich(Arrays.copyOf(crate, crate.length / 2))
        .isRefused(Reason.INVALID_MODEL, "is damaged", "an offset");
    ByteBuffer file = ByteBuffer.wrap(crate).order(ByteOrder.LITTLE_ENDIAN);
    file.putLong((int) file.getLong(16), 1L << 40);
    rich(crate).isRefused(Reason.INVALID_MODEL, "pass the end of the file");
    crate[9] = 3;
    rich(crate).isRefused(Reason.UNSUPPORTED_FORMAT, "0.3", "0.4 or");
  }

  @Property(tries = 300, seed = "1")
  void aDamagedCrateGivesASceneOrAClearError(
      @ForAll @IntRange(min = 8, max = 1 << 20) int at, @ForAll byte value) {
    byte[] crate = resource("rich-0.8.usdc");
    crate[at % crate.length] = value;
    try {
      assertThat(rich(crate).limit(Limit.IMPORT_BYTES, 32 << 20).load().meshes()).isNotEmpty();
    } catch (Failure e) {
      assertThat(e.reason()).isNotEqualTo(Reason.INTERNAL);
    }
  }
}
