package dev.framewire.server.source;

import dev.framewire.internal.NameSearch;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds a side file that is not exactly where its model says: in another letter case, or in one of
 * the places that {@link NameSearch} lists. One call's thread uses it.
 */
final class SideFileSearch {
  private final Function<String, Optional<List<String>>> lister;
  private final Predicate<SourcePath> exists;
  private final Map<String, Optional<Map<String, String>>> listings = new HashMap<>();

  /**
   * Starts with no folder listed.
   *
   * @param lister gives the names in {@code NAME/FOLDER/}, or nothing if there are too many
   * @param exists true for a file that the caller may read
   */
  SideFileSearch(Function<String, Optional<List<String>>> lister, Predicate<SourcePath> exists) {
    this.lister = lister;
    this.exists = exists;
  }

  /**
   * The first of the relative paths that leads to a file in the folder's own source.
   *
   * @param folder {@code NAME/} or {@code NAME/FOLDER/}, which exists
   */
  @Nullable SourcePath find(String folder, Collection<String> candidates) {
    String source = folder.substring(0, folder.indexOf('/'));
    for (String candidate : candidates) {
      SourcePath wanted = SourcePath.tryParse(NameSearch.normalize(folder + candidate));
      SourcePath found =
          wanted != null && wanted.source().equals(source) ? ignoringCase(folder, wanted) : null;
      if (found != null && exists.test(found)) {
        return found;
      }
    }
    return null;
  }

  /** The longest folder that both paths start with. */
  static String commonFolder(String a, String b) {
    int differs = Arrays.mismatch(a.toCharArray(), b.toCharArray());
    return a.substring(0, a.lastIndexOf('/', (differs < 0 ? a.length() : differs) - 1) + 1);
  }

  private @Nullable SourcePath ignoringCase(String knownFolder, SourcePath wanted) {
    String at = commonFolder(knownFolder, wanted.toString());
    for (String part : wanted.toString().substring(at.length()).split("/", -1)) {
      Map<String, String> names =
          listings
              .computeIfAbsent(at, key -> lister.apply(key).map(SideFileSearch::index))
              .orElse(null);
      String name =
          names == null ? part : names.getOrDefault(part, names.get(NameSearch.fold(part)));
      if (name == null) {
        return null;
      }
      at += name + "/";
    }
    return SourcePath.tryParse(at.substring(0, at.length() - 1));
  }

  /** Each name by its folded form and, which wins, by itself. */
  private static Map<String, String> index(List<String> names) {
    Map<String, String> index = new HashMap<>();
    names.stream().sorted().forEach(name -> index.putIfAbsent(NameSearch.fold(name), name));
    names.forEach(name -> index.put(name, name));
    return index;
  }
}
