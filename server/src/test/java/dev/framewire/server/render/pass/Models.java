package dev.framewire.server.render.pass;

import dev.framewire.server.TestModels;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Image;
import dev.framewire.server.scene.Light;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Mesh;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.Skin;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.TextureUse;
import dev.framewire.server.scene.Transform;
import java.awt.image.BufferedImage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.joml.Matrix4f;

/** Builds a scene, with one node, mesh and material for each shape that is added. */
final class Models {
  private final List<Node> nodes = new ArrayList<>();
  private final List<Mesh> meshes = new ArrayList<>();
  private final List<Material> materials = new ArrayList<>();
  private final List<Image> images = new ArrayList<>();
  private final List<Light> lights = new ArrayList<>();
  private final List<Animation> animations = new ArrayList<>();
  private final List<Skin> skins = new ArrayList<>();

  /** Factors, each followed by its components; and slots, each followed by a texture. */
  static Material material(Material.AlphaMode mode, Object... values) {
    Map<Factor, float[]> factors = new EnumMap<>(Map.of(Factor.METALLIC, new float[] {0}));
    Map<Slot, TextureUse> textures = new EnumMap<>(Slot.class);
    for (int i = 0; i < values.length; ) {
      if (values[i++] instanceof Factor factor) {
        float[] components = factor.defaultValue();
        for (int c = 0; c < components.length; c++) {
          components[c] = ((Number) values[i++]).floatValue();
        }
        factors.put(factor, components);
      } else {
        textures.put((Slot) values[i - 1], (TextureUse) values[i++]);
      }
    }
    return new Material("", mode, false, false, false, factors, textures);
  }

  static Material opaque(Object... values) {
    return material(Material.AlphaMode.OPAQUE, values);
  }

  static Material unlit(Material.AlphaMode mode, Object... values) {
    Material lit = material(mode, values);
    return new Material("", mode, false, true, false, lit.factors(), lit.textures());
  }

  static Transform at(double x, double y, double z, double scale) {
    return new Transform.Trs(
        new double[] {x, y, z}, new double[] {0, 0, 0, 1}, new double[] {scale, scale, scale});
  }

  /** A smooth ball of radius 1, with texture coordinates. */
  static Primitive ball() {
    int side = 25;
    float[] positions = new float[3 * side * side];
    float[] uvs = new float[2 * side * side];
    for (int i = 0; i < side * side; i++) {
      uvs[2 * i] = i % side / (side - 1f);
      uvs[2 * i + 1] = Math.floorDiv(i, side) / (side - 1f);
      double theta = 2 * Math.PI * uvs[2 * i];
      double phi = Math.PI * uvs[2 * i + 1];
      positions[3 * i] = (float) (Math.sin(phi) * Math.sin(theta));
      positions[3 * i + 1] = (float) Math.cos(phi);
      positions[3 * i + 2] = (float) (Math.sin(phi) * Math.cos(theta));
    }
    int[] indices =
        IntStream.range(0, side * (side - 1))
            .filter(i -> i % side < side - 1)
            .flatMap(i -> IntStream.of(i, i + side, i + 1, i + 1, i + side, i + side + 1))
            .toArray();
    return shape(Primitive.Mode.TRIANGLES, positions, positions, List.of(uvs), indices);
  }

  /** From -1 to 1, with no normals. */
  static Primitive cube() {
    float[] corners = new float[24];
    for (int i = 0; i < 24; i++) {
      corners[i] = 2 * (i / 3 >> i % 3 & 1) - 1;
    }
    int[] faces = {
      0, 2, 1, 1, 2, 3, 4, 5, 6, 6, 5, 7, 0, 1, 4, 4, 1, 5, 2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1,
      3, 5, 5, 3, 7
    };
    return shape(Primitive.Mode.TRIANGLES, corners, null, List.of(), faces);
  }

  static Primitive shape(
      Primitive.Mode mode, float[] positions, float[] normals, List<float[]> uvs, int[] indices) {
    return new Primitive(
        mode, positions, normals, null, uvs, null, null, List.of(), indices, -1, Map.of());
  }

  TextureUse texture(BufferedImage picture) {
    byte[] png = TestModels.png(picture);
    images.add(
        new Image(
            "",
            ByteBuffer.allocateDirect(png.length).put(png).flip(),
            picture.getWidth(),
            picture.getHeight(),
            picture.getColorModel().hasAlpha()));
    return new TextureUse(
        images.size() - 1, 0, TextureUse.Sampling.DEFAULT, TextureUse.UvTransform.IDENTITY);
  }

  Models add(Primitive shape, Material material) {
    return add(shape, material, Transform.IDENTITY);
  }

  Models add(Primitive shape, Material material, Transform place) {
    var primitive =
        new Primitive(
            shape.mode(),
            shape.positions(),
            shape.normals(),
            shape.tangents(),
            shape.texCoords(),
            shape.colors(),
            shape.influences(),
            shape.targets(),
            shape.indices(),
            materials.size(),
            Map.of());
    materials.add(material);
    nodes.add(new Node("", place, List.of(), meshes.size(), -1, -1, -1, null, null));
    meshes.add(new Mesh("", List.of(primitive), new float[shape.targets().size()]));
    return this;
  }

  /** Gives the shape that was added last its morph weights, and a skin with these joints. */
  Models deform(float[] weights, Transform... joints) {
    Node last = nodes.remove(nodes.size() - 1);
    nodes.add(
        new Node(
            "",
            last.transform(),
            List.of(),
            last.mesh(),
            joints.length == 0 ? -1 : skins.size(),
            -1,
            -1,
            weights,
            null));
    float[] identities = new float[16 * joints.length];
    for (int i = 0; i < joints.length; i++) {
      new Matrix4f().get(identities, 16 * i);
      nodes.add(new Node("", joints[i], List.of(), -1, -1, -1, -1, null, null));
    }
    skins.add(
        new Skin(
            IntStream.range(nodes.size() - joints.length, nodes.size()).toArray(), identities));
    return this;
  }

  Models light(Transform place, float intensity) {
    nodes.add(new Node("", place, List.of(), -1, -1, -1, lights.size(), null, null));
    lights.add(
        new Light(
            Light.Type.POINT, new float[] {1, 1, 1}, intensity, Float.POSITIVE_INFINITY, 0, 1));
    return this;
  }

  Models animate(Animation.Track track) {
    animations.add(new Animation("", track.times()[track.times().length - 1], List.of(track)));
    return this;
  }

  Scene scene() {
    double[] identity = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    List<Integer> roots = IntStream.range(0, nodes.size()).boxed().toList();
    return new Scene(
        "gltf",
        nodes,
        roots,
        identity,
        meshes,
        materials,
        images,
        skins,
        animations,
        List.of(),
        lights,
        List.of(),
        List.of());
  }

  /** A ball whose three maps each have their own transform. */
  static Scene threeUvSets() {
    var models = new Models();
    TextureUse map = models.texture(TestModels.noise(4, 4, 1));
    List<TextureUse> uses =
        IntStream.range(1, 4)
            .mapToObj(
                i ->
                    new TextureUse(
                        map.image(),
                        0,
                        map.sampling(),
                        new TextureUse.UvTransform(0.1f * i, 20, 0.3f * i, i, 1)))
            .toList();
    return models
        .add(
            ball(),
            opaque(
                Slot.BASE_COLOR,
                uses.get(0),
                Slot.OCCLUSION,
                uses.get(1),
                Slot.EMISSIVE,
                uses.get(2),
                Factor.EMISSIVE,
                0.3,
                0.3,
                0.3))
        .scene();
  }

  /** A row of balls with every kind of material, under a point light. */
  static Scene gallery() {
    var models = new Models();
    TextureUse noise = models.texture(TestModels.noise(4, 4, 1));
    List<Material> all =
        List.of(
            opaque(
                Slot.BASE_COLOR,
                noise,
                Slot.NORMAL,
                noise,
                Factor.NORMAL_SCALE,
                0.3,
                Slot.METALLIC_ROUGHNESS,
                noise,
                Slot.OCCLUSION,
                noise,
                Slot.EMISSIVE,
                noise,
                Factor.EMISSIVE,
                0.1,
                0,
                0),
            opaque(
                Factor.CLEARCOAT,
                1,
                Factor.SHEEN_COLOR,
                0.3,
                0,
                0.3,
                Factor.IRIDESCENCE,
                1,
                Factor.ANISOTROPY_STRENGTH,
                0.5,
                Slot.ANISOTROPY,
                noise,
                Factor.DIFFUSE_TRANSMISSION,
                0.3,
                Factor.ROUGHNESS,
                0.4),
            opaque(
                Factor.TRANSMISSION,
                1,
                Factor.THICKNESS,
                0.5,
                Factor.DISPERSION,
                2,
                Factor.ROUGHNESS,
                0.1),
            material(Material.AlphaMode.BLEND, Factor.BASE_COLOR, 0, 0.5, 1, 0.5),
            material(Material.AlphaMode.MASK, Slot.OPACITY, noise),
            unlit(Material.AlphaMode.OPAQUE, Slot.BASE_COLOR, noise));
    for (int i = 0; i < all.size(); i++) {
      models.add(ball(), all.get(i), at(1.6 * i, 0, -0.9 * (i % 2), 1));
    }
    for (Primitive.Mode mode : List.of(Primitive.Mode.POINTS, Primitive.Mode.LINES)) {
      models.add(
          shape(mode, cube().positions(), null, List.of(), null), opaque(), at(-2, 0, 0, 0.5));
    }
    return models.light(at(3, 4, 4, 1), 20).scene();
  }
}
