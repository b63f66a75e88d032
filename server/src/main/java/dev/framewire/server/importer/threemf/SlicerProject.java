package dev.framewire.server.importer.threemf;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.importer.builder.ClassicMaterial;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.io.Xml;
import dev.framewire.server.scene.Primitive;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a slicer saved beside the model: which parts are only helpers, such as modifiers, negative
 * volumes and support blockers, and which filament prints each of the others. Bambu Studio and
 * OrcaSlicer make each part a component; PrusaSlicer makes it a range of its object's triangles.
 */
final class SlicerProject {
  private static final Pattern COLOR = Pattern.compile("#\\p{XDigit}{6}");

  /** For painted files that come without their filaments' colours. */
  private static final List<String> SPARE_COLORS =
      List.of(
          "#FF8000", "#3E7FD9", "#4CAF50", "#D93E3E", "#F2D43D", "#9C59C9", "#F0F0F0", "#303030");

  /** The settings of an object, or of a part of one. */
  static final class Settings {
    /** Counted from 1; 0 if it is inherited. */
    int filament;

    boolean helper;
    int lastTriangle;

    /** By the id of the component's object. */
    final Map<Integer, Settings> components = new HashMap<>();

    /** By the first triangle. */
    final NavigableMap<Integer, Settings> volumes = new TreeMap<>();

    @Nullable Settings volumeOf(int triangle) {
      Map.Entry<Integer, Settings> entry = volumes.isEmpty() ? null : volumes.floorEntry(triangle);
      return entry != null && triangle <= entry.getValue().lastTriangle ? entry.getValue() : null;
    }
  }

  private final SceneBuilder scene;
  private final Budget budget;
  private final Map<Integer, Settings> objects = new HashMap<>();
  private final Map<Integer, Integer> materials = new HashMap<>();
  private final List<String> colors = new ArrayList<>();

  SlicerProject(SideFiles files, SceneBuilder scene, Budget budget) {
    this.scene = scene;
    this.budget = budget;
    read(
        files,
        "model_settings",
        bytes -> readObjects(new Xml(bytes, "model_settings.config", budget)));
    read(
        files,
        "Slic3r_PE_model",
        bytes -> readObjects(new Xml(bytes, "Slic3r_PE_model.config", budget)));
    read(files, "project_settings", bytes -> readColors(bytes, "\"filament_colour\"", "]", ","));
    read(
        files,
        "Slic3r_PE",
        bytes -> {
          readColors(bytes, "; filament_colour =", "\n", ";");
          readColors(bytes, "; extruder_colour =", "\n", ";");
        });
  }

  /** The geometry is of use without these files, so a broken one is only a warning. */
  private void read(SideFiles files, String name, Consumer<ByteBuffer> reader) {
    String found = files.find("", "Metadata/" + name + ".config");
    try {
      if (found != null) {
        reader.accept(files.open(found));
      }
    } catch (Failure e) {
      if (e.reason() != Reason.INVALID_MODEL) {
        throw e;
      }
      scene.warnings.add(
          Warnings.Code.INVALID_MATERIAL,
          "some of the slicer's settings are left out: " + e.getMessage());
    }
  }

  private void readObjects(Xml xml) {
    var object = new Settings();
    Settings part = object;
    while (xml.next()) {
      switch (xml.name()) {
        case "object" -> {
          budget.reserve(1, 256);
          object = new Settings();
          objects.put(xml.index("id", -1), object);
        }
        case "part", "volume" -> {
          budget.reserve(1, 256);
          part = new Settings();
          part.helper = !Set.of("", "normal_part").contains(xml.text("subtype"));
          part.lastTriangle = xml.index("lastid", -1);
          if (part.lastTriangle >= 0) {
            object.volumes.put(xml.index("firstid", 0), part);
          } else {
            object.components.put(xml.index("id", -1), part);
          }
        }
        case "metadata" ->
            apply(xml.text("key"), xml.text("value"), xml.depth() > 2 ? part : object);
        case "plate", "assemble" -> {
          object = new Settings();
          part = object;
        }
        default -> {}
      }
    }
  }

  private static void apply(String key, String value, Settings settings) {
    switch (key) {
      case "extruder" ->
          settings.filament = value.matches("[0-9]{1,3}") ? Integer.parseInt(value) : 0;
      case "volume_type" -> settings.helper = !value.equals("ModelPart");
      case "modifier" -> settings.helper |= value.equals("1");
      default -> {}
    }
  }

  /**
   * Reads one list of a JSON or INI file. Its items replace earlier ones, unless they are blank.
   */
  private void readColors(ByteBuffer bytes, String key, String terminator, String separator) {
    int start = Bytes.indexOf(bytes, key, 0);
    if (start < 0) {
      return;
    }
    ByteBuffer rest =
        Bytes.slice(bytes, start + key.length(), bytes.limit() - start - key.length());
    String[] items = Bytes.head(rest, 1 << 14).split(terminator, 2)[0].split(separator, -1);
    for (int i = 0; i < items.length; i++) {
      if (i == colors.size()) {
        colors.add("");
      }
      Matcher color = COLOR.matcher(items[i]);
      if (color.find()) {
        colors.set(i, color.group());
      }
    }
  }

  /** The settings of an object of the root part. */
  Settings object(int id) {
    Settings settings = objects.get(id);
    return settings == null ? new Settings() : settings;
  }

  /** The material of a filament. 0 stands for the first, if the project has any. */
  int material(int filament) {
    int index = Math.max(0, filament - 1);
    boolean known = index < colors.size() && !colors.get(index).isEmpty();
    if (!known && index == 0) {
      return scene.defaultMaterial(Primitive.Mode.TRIANGLES, false);
    }
    return materials.computeIfAbsent(
        index,
        key -> {
          float[] color =
              ThreeMfProperties.parseColor(
                  known ? colors.get(index) : SPARE_COLORS.get((index - 1) % SPARE_COLORS.size()));
          return scene.addMaterial(
              ClassicMaterial.plain("filament " + (index + 1), color, 0.5f, false));
        });
  }
}
