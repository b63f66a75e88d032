package dev.framewire.server.importer.gltf;

import dev.framewire.server.base.Text;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Json;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Pointer;
import dev.framewire.server.scene.Slot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gathers one animation's KHR_animation_pointer tracks, other than those of nodes' transforms. */
final class GltfPointers {
  private static final Pattern POINTER =
      Pattern.compile(
          "/(nodes|materials|cameras|extensions/KHR_lights_punctual/lights)/([0-9]{1,9})/(.+)");
  private static final Pattern TEXTURE_TRANSFORM =
      Pattern.compile(
          "(?:.*/)?(\\w+)Texture/extensions/KHR_texture_transform/(offset|rotation|scale)");

  /** The properties that are not named as their {@link Factor} or {@link Slot} is. */
  private static final Map<String, String> ALIASES =
      Map.of(
          "diffuse",
          "baseColor",
          "normalTexture/scale",
          "normalScale",
          "occlusionTexture/strength",
          "occlusionStrength",
          "clearcoatNormalTexture/scale",
          "clearcoatNormalScale");

  private final Json gltf;
  private final SceneBuilder scene;
  private final List<Animation.PointerTrack> tracks = new ArrayList<>();

  GltfPointers(Json gltf, SceneBuilder scene) {
    this.gltf = gltf;
    this.scene = scene;
  }

  void add(String path, Animation.Interpolation interpolation, float[] times, float[] values) {
    Pointer pointer = parse(path);
    if (pointer != null) {
      tracks.add(new Animation.PointerTrack(pointer, interpolation, times, values));
    } else if (!path.matches("/cameras/[0-9]+/\\w+/(aspectRatio|xmag)")) {
      // A camera's width always follows from the picture's, so those two change nothing.
      scene.warnings.add(
          Warnings.Code.INVALID_ANIMATION,
          "the animation pointer " + Text.quote(path) + " names nothing that can be animated");
    }
  }

  /** Where an emissive colour and its strength both move, the strength is applied second. */
  List<Animation.PointerTrack> finish() {
    var colors = new HashSet<Integer>();
    var strengths = new HashSet<Integer>();
    for (Animation.PointerTrack track : tracks) {
      if (track.pointer() instanceof Pointer.EmissiveStrength strength) {
        strengths.add(strength.material());
      } else if (track.pointer() instanceof Pointer.MaterialFactor color
          && color.factor() == Factor.EMISSIVE) {
        colors.add(color.material());
      }
    }
    tracks.sort(Comparator.comparing(track -> track.pointer() instanceof Pointer.EmissiveStrength));
    tracks.replaceAll(
        track -> {
          Pointer pointer = track.pointer();
          if (pointer instanceof Pointer.EmissiveStrength strength
              && colors.contains(strength.material())) {
            pointer = new Pointer.EmissiveStrength(strength.material(), null);
          } else if (pointer instanceof Pointer.MaterialFactor color
              && strengths.contains(color.material())) {
            pointer = new Pointer.MaterialFactor(color.material(), color.factor(), 1);
          }
          return new Animation.PointerTrack(
              pointer, track.interpolation(), track.times(), track.values());
        });
    return tracks;
  }

  private @Nullable Pointer parse(String path) {
    Matcher match = POINTER.matcher(path);
    if (!match.matches()) {
      return null;
    }
    int index = Integer.parseInt(match.group(2));
    String rest = match.group(3);
    return switch (match.group(1)) {
      case "nodes" ->
          index < scene.nodes.size() && rest.equals("extensions/KHR_node_visibility/visible")
              ? new Pointer.Visibility(index)
              : null;
      case "materials" -> index < scene.materials.size() ? material(index, rest) : null;
      case "cameras" -> index < scene.cameras.size() ? camera(index, rest) : null;
      default -> index < scene.lights.size() ? light(index, rest) : null;
    };
  }

  private @Nullable Pointer material(int index, String path) {
    Matcher transform = TEXTURE_TRANSFORM.matcher(path);
    if (transform.matches()) {
      Slot slot = constant(Slot.values(), transform.group(1));
      Pointer.TextureTransform.TransformPart part =
          constant(Pointer.TextureTransform.TransformPart.values(), transform.group(2));
      return slot == null || part == null ? null : new Pointer.TextureTransform(index, slot, part);
    }
    Json material = gltf.get("materials").at(index);
    String name =
        path.replaceFirst("^(pbrMetallicRoughness|extensions/\\w+)/", "")
            .replaceFirst("Factor$", "");
    if (name.equals("emissiveStrength")) {
      return new Pointer.EmissiveStrength(index, material.get("emissiveFactor").floats(0, 0, 0));
    }
    Factor factor =
        path.endsWith("Glossiness/specularFactor")
            ? Factor.SPECULAR_COLOR
            : constant(Factor.values(), name);
    double scale =
        factor == Factor.EMISSIVE
            ? material
                .extension(GltfMaterials.PREFIX + "emissive_strength")
                .get("emissiveStrength")
                .number(1)
            : 1;
    return factor == null ? null : new Pointer.MaterialFactor(index, factor, (float) scale);
  }

  private static @Nullable Pointer camera(int index, String path) {
    return switch (path.substring(path.indexOf('/') + 1)) {
      case "yfov", "ymag" -> new Pointer.OfCamera(index, Pointer.OfCamera.CameraPart.EXTENT);
      case "znear" -> new Pointer.OfCamera(index, Pointer.OfCamera.CameraPart.NEAR);
      case "zfar" -> new Pointer.OfCamera(index, Pointer.OfCamera.CameraPart.FAR);
      default -> null;
    };
  }

  private static @Nullable Pointer light(int index, String path) {
    Pointer.OfLight.LightPart part =
        constant(Pointer.OfLight.LightPart.values(), path.replaceFirst("^spot/", ""));
    return part == null ? null : new Pointer.OfLight(index, part);
  }

  /** The constant {@code BASE_COLOR} for the property {@code baseColor}, and so on. */
  private static <E extends Enum<E>> @Nullable E constant(E[] constants, String property) {
    String name = ALIASES.getOrDefault(property, property);
    return Arrays.stream(constants)
        .filter(constant -> constant.name().replace("_", "").equalsIgnoreCase(name))
        .findFirst()
        .orElse(null);
  }
}
