package dev.framewire.server.importer.obj;

import dev.framewire.internal.NameSearch;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.builder.ClassicMaterial;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.TextScanner;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.reader.ModelInput;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Finds the materials that an OBJ file uses. This is a quick pass of its own, so that side files
 * are asked for before the geometry is read.
 */
final class ObjMaterials {
  private static final Pattern ONE_OF_SEVERAL = Pattern.compile("(?i)(?<=\\.mtl[\"']?)\\s+");

  private record Definition(ClassicMaterial material, String file) {}

  private final ModelInput source;
  private final SceneBuilder scene;
  private final Map<String, Definition> definitions = new LinkedHashMap<>();
  private final Map<String, String> byFoldedName = new HashMap<>();
  private final Set<String> libraries = new HashSet<>();
  private boolean libraryMissing;

  private ObjMaterials(ModelInput source, SceneBuilder scene) {
    this.source = source;
    this.scene = scene;
  }

  /**
   * Adds the materials to the scene, and gives their indices by the names that {@code usemtl} has.
   * The empty name is that of faces before any {@code usemtl}.
   */
  static Map<String, Integer> read(ModelInput source, TextScanner in, SceneBuilder scene) {
    var libraries = new LinkedHashSet<String>();
    var used = new LinkedHashSet<String>();
    long faces = 0;
    for (; in.anyWord(); in.nextLine()) {
      if (in.is("f")) {
        faces++;
      } else if (in.is("usemtl") && used.add(TextScanner.unquote(in.rest()))) {
        source.budget().reserve(1, 1024);
      } else if (in.is("mtllib") && libraries.add(in.rest())) {
        source.budget().check(Limit.FILES, libraries.size(), "material libraries");
      }
    }
    source.budget().check(Limit.TRIANGLES, faces, "triangles");
    var materials = new ObjMaterials(source, scene);
    libraries.forEach(materials::openLibraries);
    source.files().askClient();
    return materials.resolve(used);
  }

  private void openLibraries(String line) {
    for (String part : ONE_OF_SEVERAL.split(line)) {
      String name = TextScanner.unquote(part);
      if (name.isEmpty()) {
        continue;
      }
      String file = source.files().find(source.name(), name);
      if (file == null) {
        scene.warnings.missing("material library", name);
        libraryMissing = true;
      } else if (libraries.add(file)) {
        ByteBuffer bytes = source.files().open(file);
        for (ClassicMaterial material :
            MtlReader.read(bytes, file, source.budget(), scene.warnings)) {
          definitions.put(material.name(), new Definition(material, file));
          byFoldedName.putIfAbsent(NameSearch.fold(material.name()), material.name());
        }
      }
    }
  }

  private Map<String, Integer> resolve(Set<String> used) {
    var chosen = new LinkedHashMap<String, Definition>();
    for (String name : used) {
      Definition definition = definitions.get(name);
      if (definition == null) {
        definition = definitions.get(byFoldedName.get(NameSearch.fold(name)));
      }
      if (definition != null) {
        chosen.put(name, definition);
      } else if (!libraryMissing && !libraries.isEmpty() && !isPlaceholder(name)) {
        scene.warnings.add(
            Warnings.Code.INVALID_MATERIAL,
            "the material " + Text.quote(name) + " is not in the model's material libraries");
      }
    }
    // Scanners write one material and never select it.
    if (used.isEmpty() && definitions.size() == 1) {
      chosen.put("", definitions.values().iterator().next());
    }
    for (Definition definition : chosen.values()) {
      for (ClassicMaterial.Texture texture : definition.material.textures().values()) {
        source.files().find(definition.file, texture.file());
      }
    }
    source.files().askClient();
    var indices = new HashMap<String, Integer>();
    chosen.forEach(
        (name, definition) ->
            indices.put(
                name,
                scene.addMaterial(
                    definition.material.resolve(
                        scene.images,
                        file -> scene.images.addFile(source.files(), definition.file, file)))));
    return indices;
  }

  /** What exporters write for no material. */
  private static boolean isPlaceholder(String name) {
    return Set.of("", "(null)", "none", "default").contains(name.toLowerCase(Locale.ROOT));
  }
}
