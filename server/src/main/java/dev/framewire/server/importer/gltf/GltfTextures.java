package dev.framewire.server.importer.gltf;

import dev.framewire.server.importer.builder.SceneImages;
import dev.framewire.server.importer.io.Json;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.scene.TextureUse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Resolves a glTF's texture references to images and samplers. */
final class GltfTextures {
  private static final int NEAREST = 9728;
  private static final int LINEAR = 9729;
  private static final int NEAREST_MIPMAP_NEAREST = 9984;
  private static final int NEAREST_MIPMAP_LINEAR = 9986;
  private static final int CLAMP_TO_EDGE = 33071;
  private static final int MIRRORED_REPEAT = 33648;

  private final Json gltf;
  private final ModelInput source;
  private final GltfBuffers buffers;
  private final SceneImages images;
  private final Map<Integer, Integer> added = new HashMap<>();

  GltfTextures(Json gltf, ModelInput source, GltfBuffers buffers, SceneImages images) {
    this.gltf = gltf;
    this.source = source;
    this.buffers = buffers;
    this.images = images;
  }

  /** Looks for each texture's first choice of image, so that the client can be asked for them. */
  void findFiles() {
    for (Json texture : gltf.get("textures").items()) {
      List<Json> choices = choices(texture);
      if (!choices.isEmpty()) {
        buffers.findFile(gltf.get("images").at(choices.get(0)));
      }
    }
  }

  private static List<Json> choices(Json texture) {
    var choices = new ArrayList<Json>();
    for (String extension : GltfExtensions.IMAGE_SOURCES) {
      choices.add(texture.extension(extension).get("source"));
    }
    choices.add(texture.get("source"));
    choices.removeIf(choice -> !choice.exists());
    return choices;
  }

  /** Null if the texture has no image that can be used. */
  @Nullable TextureUse use(Json info) {
    Json texture = gltf.get("textures").at(info.get("index"));
    for (Json choice : choices(texture)) {
      int image = image(choice);
      if (image >= 0) {
        Json transform = info.extension(GltfExtensions.TEXTURE_TRANSFORM);
        long texCoord = transform.get("texCoord").count(info.get("texCoord").count(0));
        return new TextureUse(
            image,
            (int) Math.min(texCoord, Short.MAX_VALUE),
            sampling(texture.get("sampler")),
            transform(transform));
      }
    }
    return null;
  }

  /** The scene's index for the image that a reference names, or -1 if it cannot be used. */
  int image(Json reference) {
    return added.computeIfAbsent(reference.index(gltf.get("images").size()), this::addImage);
  }

  private int addImage(int index) {
    Json image = gltf.get("images").at(index);
    String name = image.name().isEmpty() ? image.path() : image.name();
    String uri = image.get("uri").text("");
    if (image.get("bufferView").exists()) {
      return images.add(name, buffers.view(image.get("bufferView")));
    }
    if (uri.isEmpty()) {
      images.unreadable(name, "it has neither a uri nor a buffer view");
      return -1;
    }
    return GltfBuffers.isData(uri)
        ? images.add(name, buffers.data(image.get("uri")))
        : images.addFile(source.files(), source.name(), GltfBuffers.spellings(uri));
  }

  private TextureUse.Sampling sampling(Json reference) {
    if (!reference.exists()) {
      return TextureUse.Sampling.DEFAULT;
    }
    Json sampler = gltf.get("samplers").at(reference);
    double min = sampler.get("minFilter").number(0);
    return new TextureUse.Sampling(
        wrap(sampler.get("wrapS")),
        wrap(sampler.get("wrapT")),
        sampler.get("magFilter").number(0) != NEAREST,
        min != NEAREST && min != NEAREST_MIPMAP_NEAREST && min != NEAREST_MIPMAP_LINEAR,
        min != NEAREST && min != LINEAR);
  }

  private static TextureUse.Wrap wrap(Json mode) {
    return switch ((int) mode.number(0)) {
      case CLAMP_TO_EDGE -> TextureUse.Wrap.CLAMP;
      case MIRRORED_REPEAT -> TextureUse.Wrap.MIRROR;
      default -> TextureUse.Wrap.REPEAT;
    };
  }

  private static TextureUse.UvTransform transform(Json transform) {
    float[] offset = transform.get("offset").floats(0, 0);
    float[] scale = transform.get("scale").floats(1, 1);
    return new TextureUse.UvTransform(
        offset[0], offset[1], (float) transform.get("rotation").number(0), scale[0], scale[1]);
  }
}
