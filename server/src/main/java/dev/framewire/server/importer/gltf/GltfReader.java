package dev.framewire.server.importer.gltf;

import dev.framewire.server.base.Limit;
import dev.framewire.server.importer.builder.NodeTree;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.Counts;
import dev.framewire.server.importer.io.Json;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.importer.reader.ModelReader;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;

/**
 * Reads glTF 2.0. It checks the limits from the JSON, then asks for all side files, and only then
 * touches a buffer.
 */
public final class GltfReader implements ModelReader {
  @Override
  public Format format() {
    return new Format("gltf", "glTF", List.of("glb", "gltf", "vrm"), UpAxis.Y);
  }

  @Override
  public Match detect(ByteBuffer bytes, String head) {
    if (Bytes.matches(bytes, 0, GltfFile.MAGIC)) {
      // A binary STL's header is free text, and may start with the same word.
      return bytes.limit() >= 12 && bytes.getInt(8) == bytes.limit() ? Match.CERTAIN : Match.LIKELY;
    }
    return Match.LIKELY.when(head.startsWith("{"));
  }

  @Override
  public void read(ModelInput source, SceneBuilder scene) {
    Budget budget = source.budget();
    GltfFile file = GltfFile.open(source.bytes(), budget);
    Json gltf = file.json();
    GltfExtensions.check(gltf, scene.warnings);
    var buffers = new GltfBuffers(file, source);
    var accessors = new GltfAccessors(gltf, buffers, budget);
    var textures = new GltfTextures(gltf, source, buffers, scene.images);
    var draco = new GltfDraco(accessors, buffers, budget);
    var meshes = new GltfMeshes(accessors, draco, scene, budget);
    var nodes = new GltfNodes(gltf, accessors, scene, budget);

    nodes.readTree();
    int[] drawn = NodeTree.drawn(scene.nodes, scene.roots, budget);
    List<Json> allMeshes = gltf.get("meshes").items();
    var elements = new HashMap<Integer, Long>();
    long total = 0;
    for (int node : drawn) {
      int mesh = scene.nodes.get(node).mesh();
      if (mesh >= 0) {
        long each = elements.computeIfAbsent(mesh, i -> meshes.countElements(allMeshes.get(i)));
        total = Counts.add(total, Counts.multiply(each, nodes.copies(node)));
      }
    }
    budget.check(Limit.TRIANGLES, total, "triangles");

    buffers.findFiles();
    textures.findFiles();
    var imageLight = new GltfImageLight(gltf);
    imageLight.faces().forEach(face -> buffers.findFile(gltf.get("images").at(face)));
    source.files().askClient();

    for (Json variant : gltf.extension(GltfExtensions.VARIANTS).get("variants").items()) {
      scene.variants.add(variant.name());
    }
    for (Json material : gltf.get("materials").items()) {
      budget.reserve(1, 512);
      scene.materials.add(GltfMaterials.read(material, textures));
    }
    imageLight.addTo(scene, textures);
    for (int mesh : elements.keySet()) {
      GltfMeshes.drawable(allMeshes.get(mesh)).forEach(draco::add);
    }
    draco.decode(source.children(), scene.warnings);
    for (int i = 0; i < allMeshes.size(); i++) {
      if (elements.containsKey(i)) {
        scene.meshes.add(meshes.read(allMeshes.get(i)));
      } else {
        scene.addMesh(allMeshes.get(i).name(), List.of());
      }
    }
    for (int node : drawn) {
      nodes.complete(node);
    }
    for (Json skin : gltf.get("skins").items()) {
      scene.skins.add(GltfAnimations.skin(skin, scene.nodes.size(), accessors, budget));
    }
    for (Json animation : gltf.get("animations").items()) {
      scene.animations.add(GltfAnimations.animation(gltf, animation, scene, accessors));
    }
  }
}
