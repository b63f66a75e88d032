package dev.framewire.server.render;

import dev.framewire.server.base.Text;
import dev.framewire.server.base.Warning;
import dev.framewire.server.gl.Features;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Names;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.TextureUse;
import dev.framewire.server.scene.View;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** The looks of one frame, and the textures that they need. One thread fills it, for a plan. */
final class Looks {
  /** Unlit white, glTF's default, would vanish on a page. */
  private static final Material INK =
      new Material(
          "",
          Material.AlphaMode.OPAQUE,
          true,
          false,
          false,
          Map.of(Factor.BASE_COLOR, new float[] {0.2f, 0.22f, 0.25f, 1}),
          Map.of());

  /** The material is an index, or for a stream's mesh the shape. */
  private record Key(Object material, Shape.Traits traits, Purpose purpose) {}

  private final Model model;
  private final View view;
  private final Extras extras;
  private final Lens lens;
  private final Look.Lighting lighting;
  private final int variant;
  private final Map<Key, Look> looks = new LinkedHashMap<>();
  private final Map<Look.ImageUse, Double> uvPerPixel = new LinkedHashMap<>();
  private int freeNumber;

  Looks(Model model, View view, Extras extras, Lens lens, Look.Lighting lighting, boolean defers) {
    freeNumber = defers ? DeferredPass.MOST_LOOKS : 0;
    this.model = model;
    this.view = view;
    this.extras = extras;
    this.lens = lens;
    this.lighting = lighting;
    variant =
        view.variant().isEmpty()
            ? -1
            : Names.indexOf("variant", view.variant(), model.scene().variants(), name -> name);
  }

  Material material(Shape shape) {
    if (shape instanceof BufferShape mesh) {
      return mesh.material();
    }
    int index = materialIndex(shape);
    if (index >= 0) {
      return model.scene().materials().get(index);
    }
    Shape.Traits traits = shape.traits();
    boolean bare =
        traits.mode() != Primitive.Mode.TRIANGLES && !traits.normals() && !traits.colors();
    return bare ? INK : Material.DEFAULT;
  }

  /** The look of a placement in a pass. It notes how fine the textures must be for that. */
  Look of(Sighting sighting, Purpose purpose) {
    Shape shape = sighting.placement().shape();
    Object material = shape instanceof BufferShape ? shape : (Object) materialIndex(shape);
    Look look =
        looks.computeIfAbsent(
            new Key(material, shape.traits(), purpose),
            key ->
                new Look(
                    model.scene(),
                    material(shape),
                    given(shape),
                    key.traits(),
                    purpose,
                    lighting,
                    freeNumber));
    if (look.isDeferred() && look.number() == freeNumber) {
      freeNumber--;
    }
    for (Maps.Entry entry : look.maps().entries()) {
      if (entry.image() != null) {
        double needed =
            sighting.extent().isInView()
                ? uvPerPixel(sighting.placement(), entry)
                : Double.POSITIVE_INFINITY;
        uvPerPixel.merge(entry.image(), needed, Math::min);
      }
    }
    return look;
  }

  Stream<Shader> shaders() {
    return Stream.concat(
        looks.values().stream().filter(Look::isDeferred).map(Look::deferredShader),
        looks.values().stream().map(Look::shader));
  }

  Map<Look.ImageUse, ImageTexture> textures(Features features) {
    Map<Look.ImageUse, ImageTexture> textures = new LinkedHashMap<>();
    uvPerPixel.forEach(
        (use, step) -> textures.put(use, ImageTexture.of(model, use, step, features)));
    return textures;
  }

  Stream<Warning> warnings() {
    return looks.values().stream()
        .filter(look -> !look.maps().leftOut().isEmpty())
        .map(
            look ->
                new Warning(
                    "TOO_MANY_TEXTURES",
                    "material "
                        + Text.quote(look.material().name())
                        + " has more textures than a device can read at once; these are left out: "
                        + look.maps().leftOut()))
        .distinct()
        .limit(8);
  }

  private double uvPerPixel(Placement placement, Maps.Entry entry) {
    if (!Materials.isFiltered(entry.sampling())) {
      return 0;
    }
    ModelShape shape = (ModelShape) placement.shape();
    TextureUse.UvTransform transform = entry.uvs().transform();
    double step =
        shape.uvDensity(entry.uvs().set())
            * Math.min(Math.abs(transform.scaleU()), Math.abs(transform.scaleV()))
            * pixelSize(placement)
            / (placement.scale() * shape.hull().radius());
    return Double.isNaN(step) ? 0 : view.quality() == View.Quality.BEST ? step / 2 : step;
  }

  /** On the near side of a placement, measured so that it stays the same through an orbit. */
  private double pixelSize(Placement placement) {
    double radius = placement.scale() * placement.shape().hull().radius();
    double depth = Math.max(lens.near(), lens.depthOf(placement.centre()) - 0.6 * radius);
    return 2 * lens.halfHeight() * lens.spread(depth) / view.height();
  }

  private int materialIndex(Shape shape) {
    Primitive primitive = ((ModelShape) shape).primitive();
    return primitive.variantMaterials().getOrDefault(variant, primitive.material());
  }

  private Map<Slot, Texture> given(Shape shape) {
    Map<Slot, Texture> given = new EnumMap<>(Slot.class);
    extras
        .textures()
        .forEach(
            (place, texture) -> {
              if (shape instanceof ModelShape && place.material() == materialIndex(shape)) {
                given.put(place.slot(), texture);
              }
            });
    return given;
  }
}
