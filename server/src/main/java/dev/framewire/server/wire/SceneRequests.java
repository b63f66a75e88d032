package dev.framewire.server.wire;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Text;
import dev.framewire.server.engine.cache.ModelSource;
import dev.framewire.server.engine.cache.SceneRequest;
import dev.framewire.server.scene.Light;
import dev.framewire.server.scene.MaterialOverride;
import dev.framewire.server.scene.Matrices;
import dev.framewire.server.scene.ObjectChange;
import dev.framewire.server.scene.SceneLayout;
import dev.framewire.server.scene.SceneLight;
import dev.framewire.v1.SceneSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.joml.Matrix4x3dc;

/** As {@link Requests}, for a scene's objects and lights. */
public final class SceneRequests {
  private SceneRequests() {}

  public static SceneRequest scene(SceneSource message) {
    if (message.getModelsCount() + message.getObjectsCount() + message.getLightsCount() == 0) {
      return Requests.source(message);
    }
    if (!message.getRoot().isEmpty()) {
      throw Failure.invalid(
          "scene.root", Text.quote(message.getRoot()), "none, beside models, objects and lights");
    }
    List<ModelSource> models =
        each("model", message.getModelsList(), model -> "", SceneRequests::model);
    return new SceneRequest.OfObjects(
        new SceneLayout<>(
            each(
                "object",
                message.getObjectsList(),
                dev.framewire.v1.SceneObject::getName,
                object -> {
                  if (Integer.compareUnsigned(object.getModel(), models.size()) >= 0) {
                    throw Failure.invalid(
                        "model",
                        Integer.toUnsignedString(object.getModel()),
                        "an index into the " + models.size() + " models");
                  }
                  return new SceneLayout.Entry<>(models.get(object.getModel()), object(object));
                }),
            each(
                "light",
                message.getLightsList(),
                dev.framewire.v1.Light::getName,
                SceneRequests::light)));
  }

  static List<ObjectChange> changes(List<dev.framewire.v1.ObjectChange> messages) {
    return each("object", messages, dev.framewire.v1.ObjectChange::getName, SceneRequests::change);
  }

  static ObjectChange object(dev.framewire.v1.SceneObject message) {
    return new ObjectChange(
        message.getName(),
        matrix(message.getTransform()),
        !message.hasVisible() || message.getVisible(),
        message.getVariant(),
        message.getAnimation(),
        message.hasTime() ? message.getTime() : null,
        overrides(message.getMaterialsMap()));
  }

  static ObjectChange change(dev.framewire.v1.ObjectChange message) {
    return new ObjectChange(
        message.getName(),
        message.hasTransform() ? matrix(message.getTransform()) : null,
        message.hasVisible() ? message.getVisible() : null,
        message.hasVariant() ? message.getVariant() : null,
        message.hasAnimation() ? message.getAnimation() : null,
        message.hasTime() ? message.getTime() : null,
        overrides(message.getMaterialsMap()));
  }

  static SceneLight light(dev.framewire.v1.Light message) {
    return SceneLight.of(
        new SceneLight.Values(
            message.getName(),
            Requests.choice("type", message.getTypeValue(), Light.Type.values()),
            message.getPositionList(),
            message.getDirectionList(),
            message.getColorList(),
            message.hasIntensity() ? message.getIntensity() : null,
            message.hasRange() ? message.getRange() : null,
            message.hasInnerConeAngle() ? message.getInnerConeAngle() : null,
            message.hasOuterConeAngle() ? message.getOuterConeAngle() : null,
            message.getShadow()));
  }

  private static ModelSource model(SceneSource message) {
    if (message.getModelsCount() + message.getObjectsCount() + message.getLightsCount() > 0) {
      throw Failure.invalid("objects", "some", "none within a model");
    }
    return Requests.source(message);
  }

  private static Matrix4x3dc matrix(dev.framewire.v1.Transform message) {
    return Matrices.transform(
        message.getTranslationList(),
        message.getRotationList(),
        message.getScaleList(),
        message.getMatrixList());
  }

  private static Map<String, MaterialOverride> overrides(
      Map<String, dev.framewire.v1.MaterialOverride> messages) {
    Map<String, MaterialOverride> overrides = new HashMap<>();
    messages.forEach(
        (key, message) ->
            overrides.put(
                key,
                new MaterialOverride(
                    message.getColorList(),
                    message.hasMetallic() ? message.getMetallic() : null,
                    message.hasRoughness() ? message.getRoughness() : null,
                    message.hasOpacity() ? message.getOpacity() : null,
                    message.getEmissiveList(),
                    message.hasTexture() ? Requests.digest(message.getTexture()).toString() : "")));
    return overrides;
  }

  private static <M, T> List<T> each(
      String kind, List<M> messages, Function<M, String> nameOf, Function<M, T> convert) {
    List<T> results = new ArrayList<>();
    for (M message : messages) {
      results.add(
          SceneLayout.about(
              kind, results.size(), nameOf.apply(message), () -> convert.apply(message)));
    }
    return results;
  }
}
