package dev.framewire.server.engine.cache;

import dev.framewire.server.asset.Digest;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Text;
import dev.framewire.server.scene.UpAxis;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A model and its side files. The protocol's {@code SceneSource} explains each part.
 *
 * @param absent names that the client was asked for and does not have
 */
public record ModelSource(
    String root,
    Map<String, Digest> files,
    Set<String> absent,
    boolean complete,
    @Nullable UpAxis up)
    implements SceneRequest {

  public ModelSource {
    if (!files.containsKey(root)) {
      throw Failure.invalid("scene.root", Text.quote(root), "one of the names in scene.files");
    }
  }

  /** The same scene, once the client has said which of these names it has. */
  ModelSource answered(List<String> asked, Map<String, Digest> found) {
    var moreFiles = new HashMap<>(files);
    var moreAbsent = new HashSet<>(absent);
    for (String name : asked) {
      Digest digest = found.get(name);
      if (digest == null) {
        moreAbsent.add(name);
      } else {
        moreFiles.putIfAbsent(name, digest);
      }
    }
    return new ModelSource(root, moreFiles, moreAbsent, complete, up);
  }

  /** The size of the distinct files, or the largest long if it is more. */
  long bytes() {
    return (long) files.values().stream().distinct().mapToDouble(Digest::size).sum();
  }
}
