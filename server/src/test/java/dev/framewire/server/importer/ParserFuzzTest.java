package dev.framewire.server.importer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.importer.ParserFuzzTarget.Kind;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A bounded Jazzer run. {@code -Dframewire.fuzz.runs=N} makes it longer, with a new seed. */
class ParserFuzzTest {
  @Test
  void theParsersSurviveJazzer(@TempDir Path folder) throws Exception {
    Path corpus = Files.createDirectory(folder.resolve("corpus"));
    int number = 0;
    for (Map.Entry<Kind, byte[]> seed : seeds()) {
      ByteBuffer input = ByteBuffer.allocate(seed.getValue().length + 1);
      input.put((byte) seed.getKey().ordinal()).put(seed.getValue());
      Files.write(corpus.resolve("seed" + number++), input.array());
    }
    Long runs = Long.getLong("framewire.fuzz.runs");
    ProcessBuilder jazzer =
        Jvm.command(
            "512m",
            "com.code_intelligence.jazzer.Jazzer",
            "--target_class=" + ParserFuzzTarget.class.getName(),
            "--instrumentation_includes=dev.framewire.server.importer.**",
            "--custom_hook_includes=dev.framewire.server.importer.**",
            "-runs=" + (runs == null ? 4000 : runs),
            "-seed=" + (runs == null ? 1 : 0),
            "-max_total_time=240",
            "-timeout=60",
            // A process inherits its parent's peak. The small heap is the limit instead.
            "-rss_limit_mb=0",
            corpus.toString());
    assertThat(Jvm.run(jazzer.directory(folder.toFile()))).contains("Done ");
  }

  private static List<Map.Entry<Kind, byte[]>> seeds() {
    GltfFixture gltf = richGltf();
    String binaryPly = Fixtures.PLY.replace("ascii", "binary_little_endian") + "\0".repeat(64);
    String threeMf =
        """
        <basematerials id='2'><base name='a' displaycolor='#FF0000'/></basematerials>
        <m:colorgroup id='3'><m:color color='#00FF00'/></m:colorgroup>
        <m:texture2d id='4' path='/wood.png'/>
        <m:texture2dgroup id='5' texid='4'><m:tex2coord u='0' v='1'/></m:texture2dgroup>
        <m:multiproperties id='6' pids='2 5'><m:multi pindices='0 0'/></m:multiproperties>
        <m:compositematerials id='7' matid='2' matindices='0'><m:composite values='1'/>
        </m:compositematerials><object id='8' pid='6' pindex='0'>%s</object><object id='1'>
        <component objectid='8' transform='1 0 0 0 1 0 0 0 1 0 0 0'/></object>
        """;
    return List.of(
        Map.entry(Kind.GLTF, gltf.glb()),
        text(Kind.GLTF, gltf.text()),
        text(
            Kind.OBJ,
            Fixtures.OBJ + "v 2 2 1 1 0 0\nvn 0 0 1\ng a\ns 1\nf 1//1 -1//1 2 3\nl 1 2\np 1"),
        text(Kind.MTL, Fixtures.MTL + "Ns 9\nd 0.5\nbump -bm 2 -s 1 2 wood.png\nmap_d wood.png"),
        text(Kind.STL, Fixtures.STL),
        Map.entry(Kind.STL, Fixtures.binaryStl("COLOR=", 0, new float[18])),
        text(Kind.PLY, Fixtures.PLY),
        text(Kind.PLY, Fixtures.PLY.replace("face", "tristrips")),
        text(
            Kind.PLY,
            Fixtures.PLY.replace(
                    "end_header",
                    "property list uchar float texcoord\ncomment TextureFile wood.png\nend_header")
                + "2 0 1"),
        text(Kind.PLY, binaryPly),
        text(
            Kind.THREE_MF,
            Fixtures.threeMfPart(
                threeMf.formatted(Fixtures.THREE_MF_MESH), "<item objectid='1'/>")),
        Map.entry(
            Kind.ZIP, Fixtures.zip(new Upload("a/m.stl", Fixtures.STL).with("b", "c").files)));
  }

  private static Map.Entry<Kind, byte[]> text(Kind kind, String text) {
    return Map.entry(kind, text.getBytes(UTF_8));
  }

  private static GltfFixture richGltf() {
    GltfFixture gltf = new GltfFixture().textured("wood.png");
    gltf.accessor(gltf.view(new byte[] {0, 1, 2}), 5121, "SCALAR", 3);
    gltf.accessor(gltf.view(new byte[12]), 5121, "VEC4", 3);
    gltf.accessor(0, GltfFixture.FLOAT, "VEC2", 3);
    return gltf.primitive("indices", 1)
        .primitive("mode", 5)
        .primitive("targets", "[{POSITION: 0}]")
        .primitive(
            "attributes",
            "{POSITION: 0, NORMAL: 0, COLOR_0: 2, JOINTS_0: 2, WEIGHTS_0: 2, TEXCOORD_0: 3}")
        .set(
            "accessors.0.sparse",
            "{count: 1, indices: {bufferView: 1, componentType: 5121}, values: {bufferView: 0}}")
        .set(
            "nodes",
            "[{mesh: 0, skin: 0, children: [1], weights: [1]}, {mesh: 0, scale: [1, 2, 3]}]")
        .set("nodes.1.extensions.EXT_mesh_gpu_instancing.attributes.SCALE", 0)
        .set("skins", "[{joints: [1]}]")
        .set(
            "animations",
            "[{samplers: [{input: 1, output: 0}], channels: [{sampler: 0, target: {node: 1, path: scale}}]}]");
  }
}
