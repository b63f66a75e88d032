package dev.framewire.server.importer.builder;

import dev.framewire.server.importer.io.SideFiles;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A texture in several files, one for each unit square of texture coordinates.
 *
 * @param from the file that names it
 * @param name with a token such as {@code <UDIM>}, or else the name of tile 1001
 */
record UdimSet(SideFiles files, String from, String name) {
  static final int FIRST_TILE = 1001;
  static final int COLUMNS = 10;

  private static final Pattern TOKEN = Pattern.compile("(?i)<udim>|%\\(udim\\)d|<uvtile>");
  private static final Pattern FIRST_TILE_NUMBER = Pattern.compile("(?<=[._])1001(?=\\.\\w+$)");

  /** Null if the name is that of an ordinary image. */
  static @Nullable UdimSet of(SideFiles files, String from, String name) {
    return TOKEN.matcher(name).find() || FIRST_TILE_NUMBER.matcher(name).find()
        ? new UdimSet(files, from, name)
        : null;
  }

  /** False if the name is only that of a first tile, which may have no others. */
  boolean isExplicit() {
    return TOKEN.matcher(name).find();
  }

  String tileName(int tile) {
    int index = tile - FIRST_TILE;
    return (isExplicit() ? TOKEN : FIRST_TILE_NUMBER)
        .matcher(name)
        .replaceAll(
            token ->
                token.group().equalsIgnoreCase("<uvtile>")
                    ? "u" + (index % COLUMNS + 1) + "_v" + (index / COLUMNS + 1)
                    : Integer.toString(tile));
  }

  /** As {@link SideFiles#find}. */
  @Nullable String find(int tile) {
    return files.find(from, tileName(tile));
  }

  /** The file of the lowest tile in the first ten rows, or null. */
  @Nullable String findAny() {
    String first = find(FIRST_TILE);
    files.askClient();
    if (first != null) {
      return first;
    }
    List<String> found =
        IntStream.range(FIRST_TILE, FIRST_TILE + 10 * COLUMNS)
            .mapToObj(this::find)
            .filter(Objects::nonNull)
            .toList();
    files.askClient();
    return found.isEmpty() ? null : found.get(0);
  }
}
