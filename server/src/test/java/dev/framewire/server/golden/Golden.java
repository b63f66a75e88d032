package dev.framewire.server.golden;

import static dev.framewire.server.golden.Gltf.floats;

import dev.framewire.client.Camera;
import dev.framewire.client.View;
import java.util.ArrayList;
import java.util.List;

/** A generated model and a view of it, whose picture is kept as {@code golden/NAME.png}. */
record Golden(String name, Gltf model, View view) {
  private static final View FRONT =
      View.of(64, 64)
          .withBackground(0x606060)
          .withCamera(Camera.orbit(0, 90, 4.2).withTarget(0, 0, 0).withFov(30));
  private static final View ABOVE =
      FRONT.withCamera(Camera.orbit(20, 55, 8).withTarget(0, 0, 0).withFov(30));

  private static final String RED =
      "baseColorFactor: [0.5, 0.04, 0.03, 1], metallicFactor: 0, roughnessFactor: 0.4";
  private static final String MATTE_RED = RED.replace("0.4", "0.9");
  private static final String BLACK =
      "baseColorFactor: [0.01, 0.01, 0.01, 1], metallicFactor: 0, roughnessFactor: 0.25";
  private static final String METAL = "baseColorFactor: [0.6, 0.6, 0.6, 1], roughnessFactor: 0.25";
  private static final String CLEAR = "metallicFactor: 0, roughnessFactor: 0";
  private static final String TRANSMISSION = "KHR_materials_transmission: {transmissionFactor: 1}";
  private static final String VOLUME = TRANSMISSION + ", KHR_materials_volume: {thicknessFactor: 2";

  static List<Golden> all() {
    List<Golden> all = new ArrayList<>(List.of(skin(), morph(), rotation()));
    all.addAll(lights());
    all.addAll(materials());
    return all;
  }

  @Override
  public String toString() {
    return name;
  }

  /** Each extension is used strongly, so that losing it is far outside the tolerance. */
  private static List<Golden> materials() {
    return List.of(
        ball("dielectric", RED, ""),
        ball("matte", MATTE_RED, ""),
        ball("black", BLACK, ""),
        ball("metal", METAL, ""),
        ball("unlit", RED, "KHR_materials_unlit: {}"),
        ball("clearcoat", MATTE_RED, "KHR_materials_clearcoat: {clearcoatFactor: 1}"),
        ball(
            "sheen",
            MATTE_RED,
            "KHR_materials_sheen: {sheenColorFactor: [0.2, 0.6, 1], sheenRoughnessFactor: 0.5}"),
        ball("specular", BLACK, "KHR_materials_specular: {specularColorFactor: [8, 4, 0]}"),
        ball("ior", BLACK, "KHR_materials_ior: {ior: 3}"),
        ball(
            "iridescence",
            BLACK,
            "KHR_materials_iridescence: {iridescenceFactor: 1,"
                + " iridescenceIor: 2, iridescenceThicknessMaximum: 300}"),
        ball(
            "anisotropy",
            METAL,
            "KHR_materials_anisotropy: {anisotropyStrength: 0.8, anisotropyRotation: 0.5}"),
        ball(
            "specular-glossiness",
            RED,
            "KHR_materials_pbrSpecularGlossiness: {diffuseFactor: [0, 0.2, 0.1, 1],"
                + " specularFactor: [0.4, 0.3, 0.1], glossinessFactor: 0.7}"),
        ball(
            "diffuse-transmission",
            RED,
            "KHR_materials_diffuse_transmission: {diffuseTransmissionFactor: 0.7,"
                + " diffuseTransmissionColorFactor: [1, 0.8, 0.1]}"),
        glass("transmission", CLEAR, TRANSMISSION),
        glass("rough-transmission", "metallicFactor: 0, roughnessFactor: 0.5", TRANSMISSION),
        glass("refraction", CLEAR, VOLUME + "}"),
        glass(
            "attenuation",
            CLEAR,
            VOLUME + ", attenuationColor: [0.2, 0.8, 0.4], attenuationDistance: 2}"),
        glass("dispersion", CLEAR, VOLUME + "}, KHR_materials_dispersion: {dispersion: 20}"),
        emissiveStrength(),
        textureTransform(),
        variant());
  }

  private static List<Golden> lights() {
    return List.of(
        new Golden("no-light", stage(), ABOVE.withExposure(0.1)),
        new Golden(
            "ground-shadow",
            ball("", RED, "").model(),
            ABOVE.withShadow(true).withBackground(0xffffff)),
        lit("directional-light", "type: directional, intensity: 25, color: [1, 0.8, 0.5]"),
        lit("point-light", "type: point, intensity: 200, range: 6, color: [0.5, 1, 0.6]"),
        lit(
            "spot-light",
            "type: spot, intensity: 300, spot: {innerConeAngle: 0.25, outerConeAngle: 0.4}"));
  }

  /** The light is above and to the left, and points at the origin. */
  private static Golden lit(String name, String light) {
    Gltf model = stage().extensions("{KHR_lights_punctual: {lights: [{%s}]}}", light);
    model.node(
        "{translation: [-2, 2.83, 2], rotation: [-0.3536, -0.3536, -0.1464, 0.8536],"
            + " extensions: {KHR_lights_punctual: {light: 0}}}");
    return new Golden(name, model, ABOVE.withExposure(0.1));
  }

  /** A red ball over a white floor. */
  private static Gltf stage() {
    var model = new Gltf();
    return model
        .show(model.ball(), material(RED, ""), "scale: [0.6, 0.6, 0.6], translation: [0, 0.7, 0]")
        .show(model.floor(), material("metallicFactor: 0", ""), "scale: [2, 2, 2]");
  }

  private static Golden ball(String name, String pbr, String extensions) {
    var model = new Gltf();
    return new Golden(name, model.show(model.ball(), material(pbr, extensions), "name: b"), FRONT);
  }

  /** A ball in front of a chequered wall. */
  private static Golden glass(String name, String pbr, String extensions) {
    Golden golden = ball(name, pbr, extensions);
    Gltf model = golden.model();
    model.show(
        model.wall(),
        material(
            "baseColorTexture: {index: %d}".formatted(model.checker(0x202020, 0xe0e0e0)),
            "KHR_materials_unlit: {}"),
        "translation: [0, 0, -1.5], scale: [2, 2, 2]");
    return golden;
  }

  private static Golden emissiveStrength() {
    var model = new Gltf();
    String material =
        "{pbrMetallicRoughness: {%s}, emissiveFactor: [0.02, 0.05, 0.1],".formatted(BLACK)
            + " extensions: {KHR_materials_emissive_strength: {emissiveStrength: 6}}}";
    return new Golden("emissive-strength", model.show(model.ball(), material, "name: b"), FRONT);
  }

  private static Golden textureTransform() {
    var model = new Gltf();
    String pbr =
        "metallicFactor: 0, baseColorTexture: {index: %d, extensions: {KHR_texture_transform:"
                .formatted(model.checker(0x2040a0, 0xe0c040))
            + " {offset: [0.05, 0], rotation: 0.4, scale: [0.3, 0.6]}}}";
    return new Golden(
        "texture-transform", model.show(model.wall(), material(pbr, ""), "name: w"), FRONT);
  }

  private static Golden variant() {
    var model = new Gltf().extensions("{KHR_materials_variants: {variants: [{name: gold}]}}");
    int gold = model.add("materials", material("baseColorFactor: [1, 0.7, 0.2, 1]", ""));
    String mappings =
        ", extensions: {KHR_materials_variants: {mappings: [{material: %d, variants: [0]}]}}";
    model.show(model.ball() + mappings.formatted(gold), material(RED, ""), "name: b");
    return new Golden("variant", model, FRONT.withVariant("gold"));
  }

  /** A tube whose upper half has bent through half of a right angle. */
  private static Golden skin() {
    var model = new Gltf();
    int weights =
        model.attribute(
            (u, v) -> {
              double lower = Math.max(0, Math.min(1, 3 * v - 1));
              return floats(lower, 1 - lower, 0, 0);
            });
    String tube =
        model.surface(
            (u, v) ->
                floats(
                    -0.25 * Math.sin(2 * Math.PI * u),
                    1 - 2 * v,
                    -0.25 * Math.cos(2 * Math.PI * u)),
            ", JOINTS_0: %d, WEIGHTS_0: %d".formatted(model.twoJoints(), weights));
    int elbow = model.add("nodes", "{}");
    int skin =
        model.add("skins", "{joints: [%d, %d]}", model.node("{children: [%d]}", elbow), elbow);
    model.show(tube, material(RED, ""), "skin: " + skin);
    model.animate(elbow, "rotation", "VEC4", 0, 0, 0, 1, 0, 0, 0.7071, 0.7071);
    return new Golden("skin", model, FRONT.withTime(0.5));
  }

  /** A square halfway to being a leaning wedge. */
  private static Golden morph() {
    var model = new Gltf();
    int moves = model.attribute((u, v) -> floats((1 - v) * (1.6 - 2 * u), 0, 0));
    int turns = model.attribute((u, v) -> floats(0, 3 - 6 * v, 0));
    String targets = ", targets: [{POSITION: %d, NORMAL: %d}]".formatted(moves, turns);
    model.show(model.wall() + targets, material(RED, ""), "name: w");
    return new Golden("morph", model.animate(0, "weights", "SCALAR", 0, 1), FRONT.withTime(0.5));
  }

  /** A quarter of the way through 170 degrees, where a plain blend of quaternions falls short. */
  private static Golden rotation() {
    var model = new Gltf();
    model.show(model.wall(), material(RED, ""), "scale: [1.2, 0.3, 1]");
    model.animate(0, "rotation", "VEC4", 0, 0, 0, 1, 0, 0, 0.9962, 0.0872);
    return new Golden("rotation", model, FRONT.withTime(0.25));
  }

  private static String material(String pbr, String extensions) {
    return "{pbrMetallicRoughness: {%s}, extensions: {%s}}".formatted(pbr, extensions);
  }
}
