package dev.framewire.server.render.scene;

import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Names;
import dev.framewire.server.scene.Scene;
import java.util.List;
import java.util.function.Function;

/** Refuses a name or an index that none of a scene's models has. An empty one names nothing. */
final class ModelNames {
  private ModelNames() {}

  static void checkVariant(ObjectContent content, String wanted) {
    check("variant", wanted, content, Scene::variants, name -> name);
  }

  static void checkAnimation(ObjectContent content, String wanted) {
    check("animation", wanted, content, Scene::animations, Animation::name);
  }

  static void checkMaterial(ObjectContent content, String wanted) {
    check("material", wanted, content, Scene::materials, Material::name);
  }

  private static <T> void check(
      String field,
      String wanted,
      ObjectContent content,
      Function<Scene, List<T>> items,
      Function<T, String> nameOf) {
    if (wanted.isEmpty()) {
      return;
    }
    List<T> longest = List.of();
    for (Model model : content.models()) {
      List<T> own = items.apply(model.scene());
      if (Names.find(wanted, own, nameOf) >= 0) {
        return;
      }
      longest = own.size() > longest.size() ? own : longest;
    }
    // It throws, with a list of the choices.
    Names.indexOf(field, wanted, longest, nameOf);
  }
}
