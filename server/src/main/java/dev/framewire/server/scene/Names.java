package dev.framewire.server.scene;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Text;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds a scene's items in the way that requests name them. */
public final class Names {
  private static final int LISTED = 12;
  private static final Pattern INDEX = Pattern.compile("[0-9]{1,9}");

  private Names() {}

  /**
   * The index of the item with this name, or else of the item with this decimal index.
   *
   * @param field {@code animation}, {@code node} and so on, for the error
   */
  public static <T> int indexOf(
      String field, String wanted, List<T> items, Function<T, String> nameOf) {
    int index = find(wanted, items, nameOf);
    if (index >= 0) {
      return index;
    }
    if (items.isEmpty()) {
      throw Failure.invalid(field, Text.quote(wanted), "none, as the model has no " + field + "s");
    }
    String names =
        items.stream()
            .map(nameOf)
            .filter(name -> !name.isEmpty())
            .limit(LISTED)
            .map(name -> Text.quote(name) + ", ")
            .collect(Collectors.joining());
    throw Failure.invalid(
        field,
        Text.quote(wanted),
        names + (names.isEmpty() ? "" : "or ") + "an index from 0 to " + (items.size() - 1));
  }

  /** As {@link #indexOf}, but gives -1 if there is no such item. */
  public static <T> int find(String wanted, List<T> items, Function<T, String> nameOf) {
    for (int i = 0; i < items.size(); i++) {
      if (nameOf.apply(items.get(i)).equals(wanted)) {
        return i;
      }
    }
    return asIndex(wanted, items.size());
  }

  /** The text as an index into a list of this size, or -1. */
  public static int asIndex(String text, int size) {
    return INDEX.matcher(text).matches() && Integer.parseInt(text) < size
        ? Integer.parseInt(text)
        : -1;
  }
}
