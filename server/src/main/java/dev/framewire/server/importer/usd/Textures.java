package dev.framewire.server.importer.usd;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.codec.Srgb;
import dev.framewire.server.codec.decode.Images;
import dev.framewire.server.codec.ffi.NativeBytes;
import dev.framewire.server.codec.texture.Mipmaps;
import dev.framewire.server.importer.builder.ClassicMaterial;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.usd.stage.Layer;
import dev.framewire.server.importer.usd.stage.Layers;
import dev.framewire.server.importer.usd.stage.Prim;
import dev.framewire.server.importer.usd.stage.Property;
import dev.framewire.server.scene.Image;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.TextureUse;
import dev.framewire.server.scene.TextureUse.UvTransform;
import dev.framewire.server.scene.TextureUse.Wrap;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fits UsdUVTexture nodes to a material's slots. A node may read any channel in either colour
 * space, with a scale and a bias. A slot has fixed channels and only a factor, so where the two
 * differ the result is baked into a new image.
 */
final class Textures {
  private static final String UDIM = "<UDIM>";
  private static final int MAX_BAKED_SIDE = 4096;
  private static final int TGA_HEADER_BYTES = 18;

  /** How a node reads its image. {@code channels} is "rgb", or one of r, g, b and a. */
  record Lookup(
      int image,
      String channels,
      String colorSpace,
      List<Double> scale,
      List<Double> bias,
      String primvar,
      TextureUse.Sampling sampling,
      UvTransform transform) {}

  /** An image for a slot, or -1 if the factor is all there is. */
  record Fitted(Slot slot, int image, double[] factor) {}

  /** For each channel of a new image, the old one's channel and what each of its bytes becomes. */
  private record Recipe(int image, List<Integer> channels, List<ByteBuffer> tables) {}

  private final SceneBuilder scene;
  private final Layers layers;
  private final Budget budget;
  private final Map<Layers.Asset, Integer> images = new HashMap<>();
  private final Map<Recipe, Integer> baked = new HashMap<>();

  Textures(SceneBuilder scene, Layers layers, Budget budget) {
    this.scene = scene;
    this.layers = layers;
    this.budget = budget;
  }

  static Layers.@Nullable Asset find(Property file, Layers layers) {
    Layer layer = file.layer();
    return layer == null ? null : layers.find(layer, file.text("").replace(UDIM, "1001"));
  }

  boolean hasAlpha(int image) {
    return scene.images.get(image).hasAlpha();
  }

  /** Null unless a texture node with a usable image feeds the input. */
  @Nullable Lookup lookup(ShaderInput input) {
    Prim node = input.shader();
    if (node == null || !input.id().matches("UsdUVTexture.*|ND_(tiled)?image.*")) {
      return null;
    }
    Property file = ShaderInput.of(node, "file").value();
    int image = image(file);
    if (image < 0) {
      return null;
    }
    ShaderInput st = ShaderInput.of(node, "st");
    UvTransform transform = UvTransform.IDENTITY;
    Prim placement = st.shader();
    if (placement != null && st.id().startsWith("UsdTransform2d")) {
      double[] offset = ShaderInput.of(placement, "translation").value().vector(0, 0);
      double[] scale = ShaderInput.of(placement, "scale").value().vector(1, 1);
      double angle = Math.toRadians(ShaderInput.of(placement, "rotation").value().number(0));
      transform = ClassicMaterial.flipped(offset[0], offset[1], angle, scale[0], scale[1]);
      st = ShaderInput.of(placement, "in");
    }
    String space = ShaderInput.of(node, "sourceColorSpace").value().text("auto");
    if (space.equals("auto") && file.metadata("colorSpace") instanceof String stated) {
      space =
          stated.matches("(?i)srgb.*")
              ? "sRGB"
              : stated.matches("(?i)raw|lin.*|data") ? "raw" : space;
    }
    return new Lookup(
        image,
        input.output().matches("[rgba]") ? input.output() : "rgb",
        space,
        Arrays.stream(ShaderInput.of(node, "scale").value().vector(1, 1, 1, 1)).boxed().toList(),
        Arrays.stream(ShaderInput.of(node, "bias").value().vector(0, 0, 0, 0)).boxed().toList(),
        st.primvar(),
        ClassicMaterial.sampling(wrap(node, "wrapS"), wrap(node, "wrapT")),
        transform);
  }

  private int image(Property file) {
    String path = file.text("");
    Layer layer = file.layer();
    if (layer != null && path.contains(UDIM)) {
      return scene.images.addFile(layer.files(), layer.name(), path);
    }
    Layers.Asset asset = find(file, layers);
    if (asset == null) {
      if (!path.isEmpty()) {
        scene.warnings.missing("texture", path);
      }
      return -1;
    }
    return images.computeIfAbsent(asset, key -> scene.images.add(key.name(), key.bytes()));
  }

  private static Wrap wrap(Prim node, String input) {
    return switch (ShaderInput.of(node, input).value().text("")) {
      case "clamp", "black" -> Wrap.CLAMP;
      case "mirror" -> Wrap.MIRROR;
      default -> Wrap.REPEAT;
    };
  }

  /**
   * With the colour space "auto", colours are sRGB and anything else is raw, as authors mean it.
   */
  Fitted fit(Lookup lookup, Slot slot, boolean withoutAlpha) {
    int width = slot.isSrgb() || slot == Slot.NORMAL ? 3 : 1;
    boolean srgb =
        lookup.colorSpace().equals("sRGB")
            ? slot != Slot.NORMAL
            : !lookup.colorSpace().equals("raw") && slot.isSrgb();
    int[] channels =
        IntStream.range(0, width)
            .map(i -> lookup.channels().equals("rgb") ? i : "rgba".indexOf(lookup.channels()))
            .toArray();
    double[] scale = Arrays.stream(channels).mapToDouble(lookup.scale()::get).toArray();
    double[] bias = Arrays.stream(channels).mapToDouble(lookup.bias()::get).toArray();
    boolean unbiased = Arrays.stream(bias).allMatch(value -> value == 0);
    if (slot == Slot.NORMAL && !(unbiased && Arrays.stream(scale).allMatch(value -> value == 1))) {
      // The slot itself takes a byte to the range from -1 to 1.
      Arrays.setAll(scale, i -> scale[i] / 2);
      Arrays.setAll(bias, i -> (bias[i] + 1) / 2);
      unbiased = Arrays.stream(bias).allMatch(value -> value == 0);
    }
    if (channels[0] == 3 && !hasAlpha(lookup.image())) {
      return new Fitted(
          slot, -1, IntStream.range(0, width).mapToDouble(i -> scale[i] + bias[i]).toArray());
    }
    boolean hasFactor = slot != Slot.NORMAL && slot != Slot.OCCLUSION;
    double max = slot == Slot.EMISSIVE ? Float.MAX_VALUE : 1;
    boolean scalable =
        Arrays.stream(scale).allMatch(value -> hasFactor ? value >= 0 && value <= max : value == 1);
    boolean keepsAlpha = withoutAlpha && hasAlpha(lookup.image());
    if (unbiased
        && scalable
        && !keepsAlpha
        && (srgb == slot.isSrgb() || channels[0] == 3)
        && channels[width - 1] == lastChannel(slot, lookup.image())
        && (width == 1 || channels[0] == 0)) {
      return new Fitted(slot, lookup.image(), scale);
    }
    double[] factor = new double[width];
    var tables = new ArrayList<ByteBuffer>();
    for (int i = 0; i < width; i++) {
      factor[i] = slot == Slot.EMISSIVE ? Math.max(1, Math.min(1e6, scale[i] + bias[i])) : 1;
      tables.add(
          table(srgb && channels[i] < 3, scale[i] / factor[i], bias[i] / factor[i], slot.isSrgb()));
    }
    var recipe = new Recipe(lookup.image(), Arrays.stream(channels).boxed().toList(), tables);
    return new Fitted(slot, baked.computeIfAbsent(recipe, this::bake), factor);
  }

  /** The channel that a slot reads, or the last of its three. */
  private int lastChannel(Slot slot, int image) {
    return switch (slot) {
      case OPACITY -> hasAlpha(image) ? 3 : 0;
      case CLEARCOAT_ROUGHNESS -> 1;
      case ROUGHNESS, METALLIC, OCCLUSION, CLEARCOAT -> 0;
      default -> 2;
    };
  }

  private static ByteBuffer table(boolean fromSrgb, double scale, double bias, boolean toSrgb) {
    ByteBuffer table = ByteBuffer.allocate(256);
    for (int stored = 0; stored < 256; stored++) {
      float value =
          PreviewSurface.unit((fromSrgb ? Srgb.linear(stored) : stored / 255.0) * scale + bias)[0];
      table.put(stored, (byte) (toSrgb ? Srgb.encode(value) : Math.round(255 * value)));
    }
    return table;
  }

  /** The new image is an uncompressed TGA, which costs next to nothing to write or to read. */
  private int bake(Recipe recipe) {
    Image source = scene.images.get(recipe.image());
    int shrink = 0;
    while (Mipmaps.side(Math.max(source.width(), source.height()), shrink) > MAX_BAKED_SIDE) {
      shrink++;
    }
    int width = Mipmaps.side(source.width(), shrink);
    int height = Mipmaps.side(source.height(), shrink);
    int count = recipe.channels().size();
    ByteBuffer tga = budget.bytes(TGA_HEADER_BYTES + (long) count * width * height);
    // Its type is grey or colour, and the last byte puts the top row first.
    tga.put(2, (byte) (count == 1 ? 3 : 2))
        .putChar(12, (char) width)
        .putChar(14, (char) height)
        .put(16, (byte) (8 * count))
        .put(17, (byte) 0x20);
    try (NativeBytes decoded = NativeBytes.allocate(4L * width * height)) {
      ByteBuffer rgba = decoded.buffer();
      Images.decode(source.bytes(), shrink, false, rgba);
      for (int c = 0; c < count; c++) {
        int channel = recipe.channels().get(c);
        byte[] table = recipe.tables().get(c).array();
        for (int i = 0; i < width * height; i++) {
          tga.put(
              TGA_HEADER_BYTES + count * i + count - 1 - c, table[rgba.get(4 * i + channel) & 255]);
        }
      }
    } catch (Failure e) {
      if (e.reason() != Reason.INVALID_IMAGE) {
        throw e;
      }
      scene.images.unreadable(source.name(), e.getMessage());
      return -1;
    }
    return scene.images.add(source.name(), tga);
  }
}
