package dev.framewire.server.importer.cad;

import dev.framewire.server.base.Failure;
import dev.framewire.server.importer.builder.ClassicMaterial;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.builder.SceneCheck;
import dev.framewire.server.importer.gltf.GltfReader;
import dev.framewire.server.importer.io.Encodings;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.importer.reader.ModelReader;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Mesh;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Has Open CASCADE tessellate a CAD file into glTF, and reads that. */
public enum CadReader implements ModelReader {
  STEP,
  IGES;

  /**
   * An IGES file is made of 80-column cards. Column 73 names the section, here Start or Global. The
   * blanks before it are not in the head that is matched.
   */
  private static final Pattern FIRST_CARD = Pattern.compile(".{0,72}[SG][ 0]{6}1", Pattern.DOTALL);

  private static final float ROUGHNESS = 0.45f;

  /** False if Open CASCADE is not installed. Files are still detected, for the error's sake. */
  @Override
  public boolean isAvailable() {
    return OpenCascade.find() != null;
  }

  @Override
  public Format format() {
    return this == STEP
        ? new Format("step", "STEP", List.of("step", "stp"), UpAxis.Z)
        : new Format("iges", "IGES", List.of("iges", "igs"), UpAxis.Z);
  }

  @Override
  public Match detect(ByteBuffer bytes, String head) {
    if (this == IGES) {
      return Match.LIKELY.when(FIRST_CARD.matcher(head).lookingAt());
    }
    return Match.LIKELY.when(
        head.startsWith("ISO-10303-21")
            || (head.startsWith("/*") && head.contains("ISO-10303-21;")));
  }

  @Override
  public void read(ModelInput input, SceneBuilder scene) {
    OpenCascade converter = OpenCascade.require(format().name());
    StepAssembly assembly = this == STEP ? new StepAssembly(input, scene.warnings) : null;
    List<ByteBuffer> files =
        assembly == null
            ? List.of(Encodings.narrow(input.bytes(), input.budget()))
            : assembly.files();
    ByteBuffer glb;
    try {
      glb = converter.convert(this, files, input);
    } catch (Failure e) {
      throw assembly == null ? e : assembly.explain(e);
    }
    new GltfReader()
        .read(input.withFile(input.name(), glb, SideFiles.closed(Map.of(), input.budget())), scene);
    if (scene.meshes.isEmpty() && assembly != null) {
      throw assembly.explain(SceneCheck.noGeometry());
    }
    finish(scene);
  }

  /** A CAD colour is paint, though glTF's defaults would make it metal. */
  private static void finish(SceneBuilder scene) {
    scene.materials.replaceAll(
        material ->
            ClassicMaterial.plain(
                material.name(), material.vector(Factor.BASE_COLOR), ROUGHNESS, false));
    scene.meshes.replaceAll(
        mesh ->
            new Mesh(
                name(mesh.name()),
                mesh.primitives().stream().map(primitive -> painted(primitive, scene)).toList(),
                mesh.weights()));
    scene.nodes.replaceAll(
        node ->
            new Node(
                name(node.name()),
                node.transform(),
                node.children(),
                node.mesh(),
                -1,
                -1,
                -1,
                null,
                null));
  }

  /** A shape with no name gets one from the converter's own bookkeeping. */
  private static String name(String converted) {
    return converted.startsWith("=>[") || converted.startsWith("Open CASCADE ")
        ? ""
        : StepText.restore(converted);
  }

  private static Primitive painted(Primitive primitive, SceneBuilder scene) {
    int material =
        primitive.material() >= 0
            ? primitive.material()
            : scene.defaultMaterial(primitive.mode(), false);
    return Primitives.plain(
        primitive.mode(),
        primitive.positions(),
        primitive.normals(),
        null,
        null,
        primitive.indices(),
        material);
  }
}
