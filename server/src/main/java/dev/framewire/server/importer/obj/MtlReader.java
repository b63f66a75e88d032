package dev.framewire.server.importer.obj;

import dev.framewire.server.base.Failure;
import dev.framewire.server.importer.builder.ClassicMaterial;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Encodings;
import dev.framewire.server.importer.io.Floats;
import dev.framewire.server.importer.io.TextScanner;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.TextureUse;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the materials of an MTL file. */
final class MtlReader {
  private static final Map<String, Slot> MAPS =
      Map.ofEntries(
          Map.entry("map_kd", Slot.BASE_COLOR),
          Map.entry("map_d", Slot.OPACITY),
          Map.entry("map_ke", Slot.EMISSIVE),
          Map.entry("map_pr", Slot.ROUGHNESS),
          Map.entry("map_pm", Slot.METALLIC),
          Map.entry("map_bump", Slot.NORMAL),
          Map.entry("bump", Slot.NORMAL),
          Map.entry("map_kn", Slot.NORMAL),
          Map.entry("norm", Slot.NORMAL));

  private static final Pattern OPTION =
      Pattern.compile(
          String.format(
              "(?i)-(?:[ost]%1$s{1,3}|mm%1$s{1,2}|(?:bm|boost|texres)%1$s"
                  + "|(?:blendu|blendv|cc|clamp|imfchan|type|colorspace)\\s++\\S++)\\s++",
              "(?:\\s++[-+]?(?:[0-9]++\\.?[0-9]*+|\\.[0-9]++)(?:e[-+]?[0-9]++)?(?=\\s))"));

  private final TextScanner in;
  private final String name;
  private final float[] color = {0.6f, 0.6f, 0.6f, 1};
  private final float[] emissive = new float[3];
  private final float[] specular = {1, 1, 1};
  private final Map<Slot, ClassicMaterial.Texture> textures = new EnumMap<>(Slot.class);
  private double dissolve = Double.NaN;
  private double transparency;
  private double shininess = Double.NaN;
  private double metallic = Double.NaN;
  private double roughness = Double.NaN;

  private MtlReader(TextScanner in, String name) {
    this.in = in;
    this.name = name;
  }

  /** A statement that makes no sense is skipped with a warning, and the rest is still used. */
  static List<ClassicMaterial> read(
      ByteBuffer bytes, String file, Budget budget, Warnings warnings) {
    var in = new TextScanner(Encodings.narrow(bytes, budget), file, budget);
    var materials = new ArrayList<MtlReader>();
    for (; in.anyWord(); in.nextLine()) {
      if (in.is("newmtl")) {
        budget.reserve(1, 1024);
        materials.add(new MtlReader(in, TextScanner.unquote(in.rest())));
      } else if (!materials.isEmpty()) {
        try {
          materials.get(materials.size() - 1).statement();
        } catch (Failure e) {
          budget.cancellation().check();
          warnings.add(Warnings.Code.INVALID_MATERIAL, e.getMessage());
        }
      }
    }
    return materials.stream().map(MtlReader::finish).toList();
  }

  private void statement() {
    String keyword = in.text().toLowerCase(Locale.ROOT);
    switch (keyword) {
      case "kd" -> color(color);
      case "ke" -> color(emissive);
      case "ks" -> color(specular);
      case "ns" -> shininess = in.nextNumber();
      case "pm" -> metallic = in.nextNumber();
      case "pr" -> roughness = in.nextNumber();
      case "tr" -> transparency = in.nextNumber();
      case "d" -> dissolve = in.word() && in.is("-halo") ? in.nextNumber() : in.number();
      default -> {
        Slot slot = MAPS.get(keyword);
        if (slot != null) {
          texture(slot, in.rest());
        }
      }
    }
  }

  private void color(float[] rgb) {
    if (in.word() && (in.is("spectral") || in.is("xyz"))) {
      return;
    }
    float red = Floats.linear(in.number());
    boolean grey = !in.argument();
    rgb[1] = grey ? red : Floats.linear(in.number());
    rgb[2] = grey ? red : Floats.linear(in.nextNumber());
    rgb[0] = red;
  }

  private void texture(Slot slot, String line) {
    double[] offset = {0, 0};
    double[] scale = {1, 1};
    double[] strength = {1};
    TextureUse.Wrap wrap = TextureUse.Wrap.REPEAT;
    Matcher option = OPTION.matcher(line);
    int at = 0;
    for (; option.region(at, line.length()).lookingAt(); at = option.end()) {
      String[] words = option.group().toLowerCase(Locale.ROOT).split("\\s+");
      switch (words[0]) {
        case "-o" -> numbers(words, offset);
        case "-s" -> numbers(words, scale);
        case "-bm" -> numbers(words, strength);
        case "-clamp" ->
            wrap = words[1].equals("on") ? TextureUse.Wrap.CLAMP : TextureUse.Wrap.REPEAT;
        default -> {}
      }
    }
    String file = line.substring(at);
    // Some exporters put this one option after the name.
    int trailing = file.lastIndexOf(" -bm ");
    file = TextScanner.unquote((trailing < 0 ? file : file.substring(0, trailing)).trim());
    if (!file.isEmpty() && !file.equals(".")) {
      textures.put(
          slot,
          new ClassicMaterial.Texture(
              file,
              0,
              ClassicMaterial.sampling(wrap, wrap),
              ClassicMaterial.flipped(offset[0], offset[1], 0, scale[0], scale[1]),
              (float) strength[0]));
    }
  }

  private static void numbers(String[] option, double[] values) {
    for (int i = 0; i < Math.min(option.length - 1, values.length); i++) {
      values[i] = Double.parseDouble(option[i + 1]);
    }
  }

  private ClassicMaterial finish() {
    color[3] = (float) (Double.isNaN(dissolve) ? 1 - transparency : dissolve);
    if (Double.isNaN(roughness) && specular[0] + specular[1] + specular[2] == 0) {
      roughness = 1;
    } else if (Double.isNaN(roughness)) {
      roughness = ClassicMaterial.roughness(shininess);
    }
    return new ClassicMaterial(
        name, color, true, emissive, (float) metallic, (float) roughness, textures);
  }
}
