package dev.framewire.server.importer.threemf;

import dev.framewire.server.importer.builder.ClassicMaterial;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.FloatList;
import dev.framewire.server.importer.io.Floats;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.io.Xml;
import dev.framewire.server.importer.io.Zip;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.TextureUse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The colours, materials and textures of one 3MF model part, which triangles refer to. */
final class ThreeMfProperties {
  /**
   * The appearance of one corner.
   *
   * @param material the scene's material, or -1 for a vertex colour
   * @param texCoord an index into {@link #texCoords}, or -1
   * @param color an index into {@link #colors}, or -1
   */
  record Property(int material, int texCoord, int color) {}

  private static final Pattern COLOR = Pattern.compile("#\\p{XDigit}{6}(\\p{XDigit}{2})?");

  final FloatList texCoords;
  final FloatList colors;

  private final SideFiles files;
  private final SceneBuilder scene;
  private final Budget budget;
  private final Map<Integer, List<Property>> groups = new HashMap<>();
  private final Map<Integer, Integer> textureMaterials = new HashMap<>();
  private List<Property> group = new ArrayList<>();
  private int groupMaterial = -1;
  private int mixedGroup;
  private double[] mixedItems = new double[0];

  ThreeMfProperties(SideFiles files, SceneBuilder scene, Budget budget) {
    this.files = files;
    this.scene = scene;
    this.budget = budget;
    texCoords = new FloatList(budget);
    colors = new FloatList(budget);
  }

  /** Null if there is no such group: slicers number their extruders in the same attribute. */
  @Nullable Property property(int groupId, int index) {
    List<Property> items = groups.get(groupId);
    if (items != null && (index < 0 || index >= items.size())) {
      throw BadModel.index("index into 3MF property group " + groupId, index, items.size());
    }
    return items == null ? null : items.get(index);
  }

  /** Takes the tag if it is a property. */
  void read(Xml xml) {
    switch (xml.name()) {
      case "basematerials", "colorgroup" -> startGroup(xml);
      case "base" -> addMaterial(xml.text("name"), color(xml, "displaycolor"));
      case "color" -> {
        add(new Property(-1, -1, colors.size() / 4));
        for (float component : color(xml, "color")) {
          colors.add(component);
        }
      }
      case "texture2d" -> readTexture(xml);
      case "texture2dgroup" -> {
        startGroup(xml);
        Integer material = textureMaterials.get(xml.index("texid", -1));
        if (material == null) {
          throw xml.wrong("texid", "the id of an earlier texture");
        }
        groupMaterial = material;
      }
      case "tex2coord" -> {
        if (groupMaterial >= 0) {
          add(new Property(groupMaterial, texCoords.size() / 2, -1));
          texCoords.add((float) xml.number("u"));
          texCoords.add((float) (1 - xml.number("v")));
        }
      }
      case "compositematerials" -> {
        startGroup(xml);
        mixedGroup = xml.index("matid", -1);
        mixedItems = xml.numbers("matindices");
      }
      case "composite" -> addComposite(xml.numbers("values"));
      case "multiproperties" -> {
        startGroup(xml);
        mixedItems = xml.numbers("pids");
      }
      case "multi" -> addLayers(xml);
      default -> {}
    }
  }

  private void startGroup(Xml xml) {
    budget.reserve(1, 128);
    group = new ArrayList<>();
    groupMaterial = -1;
    groups.put(xml.index("id", -1), group);
  }

  private void add(Property property) {
    budget.reserve(1, 32);
    group.add(property);
  }

  private void addMaterial(String name, float[] color) {
    budget.reserve(1, 512);
    add(new Property(scene.addMaterial(ClassicMaterial.plain(name, color, 0.5f, false)), -1, -1));
  }

  private static float[] color(Xml xml, String attribute) {
    String text = xml.text(attribute).trim();
    if (!COLOR.matcher(text).matches()) {
      throw xml.wrong(attribute, "#RRGGBB or #RRGGBBAA");
    }
    return parseColor(text);
  }

  /** Linear RGBA from a valid {@code #RRGGBB} or {@code #RRGGBBAA}. */
  static float[] parseColor(String text) {
    var rgba = new float[] {0, 0, 0, 1};
    for (int c = 0; c < text.length() / 2; c++) {
      float value = Integer.parseInt(text, 1 + c * 2, 3 + c * 2, 16) / 255f;
      rgba[c] = c < 3 ? Floats.linear(value) : value > 0 ? value : 1;
    }
    return rgba;
  }

  private void readTexture(Xml xml) {
    budget.reserve(1, 1024);
    var texture =
        new ClassicMaterial.Texture(
            Zip.path(xml.text("path")),
            0,
            ClassicMaterial.sampling(wrap(xml.text("tilestyleu")), wrap(xml.text("tilestylev"))),
            TextureUse.UvTransform.IDENTITY,
            1);
    Material material =
        ClassicMaterial.textured(texture)
            .resolve(scene.images, name -> scene.images.addFile(files, "", name));
    textureMaterials.put(xml.index("id", -1), scene.addMaterial(material));
  }

  private static TextureUse.Wrap wrap(String style) {
    return switch (style) {
      case "mirror" -> TextureUse.Wrap.MIRROR;
      case "clamp", "none" -> TextureUse.Wrap.CLAMP;
      default -> TextureUse.Wrap.REPEAT;
    };
  }

  /** A mixture shows as the mean of its materials' colours. */
  private void addComposite(double[] shares) {
    var mean = new float[] {0, 0, 0, 1};
    double total = 0;
    for (int i = 0; i < Math.min(shares.length, mixedItems.length); i++) {
      Property part = property(mixedGroup, (int) mixedItems[i]);
      if (part != null && part.material >= 0 && shares[i] > 0 && shares[i] <= 1) {
        total += shares[i];
        float[] color = scene.materials.get(part.material).vector(Factor.BASE_COLOR);
        for (int c = 0; c < 3; c++) {
          mean[c] += (float) ((color[c] - mean[c]) * shares[i] / total);
        }
      }
    }
    addMaterial("", mean);
  }

  /** Layers show as their topmost texture, or else as their top layer. */
  private void addLayers(Xml xml) {
    double[] indices = xml.numbers("pindices");
    Property top = null;
    for (int layer = 0; layer < Math.min(mixedItems.length, 16); layer++) {
      Property property =
          property((int) mixedItems[layer], layer < indices.length ? (int) indices[layer] : 0);
      if (property != null && (top == null || top.texCoord < 0 || property.texCoord >= 0)) {
        top = property;
      }
    }
    if (top == null) {
      throw xml.wrong("pindices", "indices into earlier property groups");
    }
    add(top);
  }
}
