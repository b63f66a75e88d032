package dev.framewire.server.importer.assimp;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.importer.builder.ClassicMaterial;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Floats;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.TextureUse;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lwjgl.assimp.AIMaterial;
import org.lwjgl.assimp.AIScene;
import org.lwjgl.assimp.AIString;
import org.lwjgl.assimp.AITexture;
import org.lwjgl.assimp.Assimp;
import org.lwjgl.system.MemoryStack;

/** Converts those of Assimp's materials that meshes use, with their embedded images. */
final class AssimpMaterials {
  /** For each slot, the types of texture that may fill it, best first. */
  private static final Map<Slot, List<Integer>> TYPES =
      new EnumMap<>(
          Map.of(
              Slot.BASE_COLOR,
              List.of(Assimp.aiTextureType_BASE_COLOR, Assimp.aiTextureType_DIFFUSE),
              Slot.NORMAL,
              List.of(
                  Assimp.aiTextureType_NORMAL_CAMERA,
                  Assimp.aiTextureType_NORMALS,
                  Assimp.aiTextureType_HEIGHT),
              Slot.EMISSIVE,
              List.of(Assimp.aiTextureType_EMISSION_COLOR, Assimp.aiTextureType_EMISSIVE),
              Slot.METALLIC,
              List.of(Assimp.aiTextureType_METALNESS),
              Slot.ROUGHNESS,
              List.of(Assimp.aiTextureType_DIFFUSE_ROUGHNESS),
              Slot.OCCLUSION,
              List.of(Assimp.aiTextureType_AMBIENT_OCCLUSION),
              Slot.OPACITY,
              List.of(Assimp.aiTextureType_OPACITY)));

  /** What Assimp calls a material that it made up. */
  private static final Set<String> DEFAULT_NAMES =
      Set.of(Assimp.AI_DEFAULT_MATERIAL_NAME, "%%%DEFAULT");

  final List<ClassicMaterial> materials = new ArrayList<>();
  final Map<String, ByteBuffer> embedded = new LinkedHashMap<>();

  private final List<AIMaterial> sources;
  private final List<AITexture> images;
  private final Format format;
  private final Budget budget;
  private final Map<Integer, Integer> used = new HashMap<>();

  AssimpMaterials(AIScene scene, Format format, Budget budget) {
    sources = AssimpImport.list(scene.mMaterials(), AIMaterial::create);
    images = AssimpImport.list(scene.mTextures(), AITexture::create);
    this.format = format;
    this.budget = budget;
  }

  boolean isTextured(int source) {
    AIMaterial material = sources.get(source);
    return FbxTextures.keys(material).containsKey(Slot.BASE_COLOR)
        || requireNonNull(TYPES.get(Slot.BASE_COLOR)).stream()
            .anyMatch(type -> !string(material, Assimp._AI_MATKEY_TEXTURE_BASE, type).isEmpty());
  }

  /** Our index for one of Assimp's. Vertex colours take the place of the material's own. */
  int use(int source, boolean vertexColors) {
    return used.computeIfAbsent(
        vertexColors ? ~source : source,
        key -> {
          materials.add(convert(sources.get(source), vertexColors));
          return materials.size() - 1;
        });
  }

  private ClassicMaterial convert(AIMaterial material, boolean vertexColors) {
    String name = string(material, Assimp.AI_MATKEY_NAME, 0);
    float[] color = color(material, Assimp.AI_MATKEY_COLOR_DIFFUSE, new float[] {0.6f, 0.6f, 0.6f});
    color = Arrays.copyOf(color(material, Assimp.AI_MATKEY_BASE_COLOR, color), 4);
    color[3] = opacity(material);
    float roughness = ClassicMaterial.roughness(number(material, Assimp.AI_MATKEY_SHININESS, 0, 0));
    float metallic = number(material, Assimp.AI_MATKEY_METALLIC_FACTOR, 0, Float.NaN);
    // Assimp makes up a roughness for any FBX material; only a physical one has a metallic factor.
    if (!Float.isNaN(metallic)) {
      roughness = number(material, Assimp.AI_MATKEY_ROUGHNESS_FACTOR, 0, roughness);
    }
    if (DEFAULT_NAMES.contains(name) || format.id().equals("off")) {
      color = ClassicMaterial.UNPAINTED.vector(Factor.BASE_COLOR).clone();
      roughness = ClassicMaterial.UNPAINTED.scalar(Factor.ROUGHNESS);
    }
    if (vertexColors) {
      Arrays.fill(color, 0, 3, 1);
    }
    var textures = new EnumMap<Slot, ClassicMaterial.Texture>(Slot.class);
    TYPES.forEach(
        (slot, types) -> {
          for (int type : types) {
            String path = string(material, Assimp._AI_MATKEY_TEXTURE_BASE, type);
            if (!path.isBlank() && !textures.containsKey(slot)) {
              textures.put(slot, texture(material, type, path));
            }
          }
        });
    FbxTextures.keys(material)
        .forEach(
            (slot, key) -> {
              String path = string(material, key, Assimp.aiTextureType_UNKNOWN);
              if (!path.isBlank() && !textures.containsKey(slot)) {
                textures.put(slot, ClassicMaterial.Texture.of(embed(path)));
              }
            });
    float[] emissive = color(material, Assimp.AI_MATKEY_COLOR_EMISSIVE, new float[3]);
    float strength = number(material, FbxProperties.EMISSIVE_FACTOR, 0, 1);
    // Such a texture only scales the colour, and Blender leaves it on when the colour is black.
    if ((emissive[0] + emissive[1] + emissive[2]) * strength == 0
        && !string(material, "$raw.EmissiveFactor|file", Assimp.aiTextureType_UNKNOWN).isEmpty()) {
      textures.remove(Slot.EMISSIVE);
    }
    return new ClassicMaterial(
        name, color, false, emissive, metallic, roughness, textures, strength);
  }

  /** Some FBX writers give only a transparency factor. Maya writes 1 there for opaque materials. */
  private float opacity(AIMaterial material) {
    float transparency =
        format.id().equals("fbx") ? number(material, Assimp.AI_MATKEY_TRANSPARENCYFACTOR, 0, 0) : 0;
    return number(material, Assimp.AI_MATKEY_OPACITY, 0, transparency < 1 ? 1 - transparency : 1);
  }

  private ClassicMaterial.Texture texture(AIMaterial material, int type, String path) {
    float[] place = numbers(material, Assimp._AI_MATKEY_UVTRANSFORM_BASE, type, 5);
    return new ClassicMaterial.Texture(
        embed(path),
        Math.max(0, (int) number(material, Assimp._AI_MATKEY_UVWSRC_BASE, type, 0)),
        ClassicMaterial.sampling(
            wrap(number(material, Assimp._AI_MATKEY_MAPPINGMODE_U_BASE, type, 0)),
            wrap(number(material, Assimp._AI_MATKEY_MAPPINGMODE_V_BASE, type, 0))),
        place.length < 5
            ? TextureUse.UvTransform.IDENTITY
            : ClassicMaterial.flipped(place[0], place[1], place[4], place[2], place[3]),
        1);
  }

  private static TextureUse.Wrap wrap(float mode) {
    return switch ((int) mode) {
      case Assimp.aiTextureMapMode_Clamp, Assimp.aiTextureMapMode_Decal -> TextureUse.Wrap.CLAMP;
      case Assimp.aiTextureMapMode_Mirror -> TextureUse.Wrap.MIRROR;
      default -> TextureUse.Wrap.REPEAT;
    };
  }

  /** Copies the image of this name if the model holds it, and gives the name to use for it. */
  private String embed(String path) {
    AITexture match = null;
    for (int i = 0; i < images.size(); i++) {
      String name = AssimpImport.text(images.get(i).mFilename());
      boolean exact = path.equals("*" + i) || name.equals(path);
      if (exact || (match == null && SideFiles.fileName(name).equals(SideFiles.fileName(path)))) {
        match = images.get(i);
      }
    }
    // These readers keep images encoded, which Assimp marks by a height of zero.
    if (match != null && match.mHeight() == 0 && match.mWidth() > 0) {
      ByteBuffer bytes = match.pcDataCompressed();
      embedded.computeIfAbsent(path, key -> budget.bytes(bytes.limit()).put(bytes).flip());
    }
    return path;
  }

  /** Linear. The tools that write FBX keep colours so, and those that write COLLADA do not. */
  private float[] color(AIMaterial material, String key, float[] otherwise) {
    float[] color = numbers(material, key, 0, 3);
    for (int i = 0; !format.id().equals("fbx") && i < color.length; i++) {
      color[i] = Floats.linear(color[i]);
    }
    return color.length < 3 ? otherwise : color;
  }

  private static float number(AIMaterial material, String key, int type, float otherwise) {
    float[] values = numbers(material, key, type, 1);
    return values.length == 0 ? otherwise : values[0];
  }

  private static float[] numbers(AIMaterial material, String key, int type, int maxCount) {
    var values = new float[maxCount];
    int[] count = {maxCount};
    int status = Assimp.aiGetMaterialFloatArray(material, key, type, 0, values, count);
    return Arrays.copyOf(values, status == Assimp.aiReturn_SUCCESS ? count[0] : 0);
  }

  private static String string(AIMaterial material, String key, int type) {
    try (MemoryStack stack = MemoryStack.stackPush()) {
      AIString value = AIString.calloc(stack);
      Assimp.aiGetMaterialString(material, key, type, 0, value);
      return AssimpImport.text(value);
    }
  }
}
