package dev.framewire.internal;

import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Where to look for a file that a model names. Authors leave behind their own machines' paths and
 * letter case, so the name as written is only the first place.
 */
public final class NameSearch {
  private static final Pattern ABSOLUTE = Pattern.compile("^(/|[A-Za-z]:|file:).*", Pattern.DOTALL);
  private static final List<String> TEXTURE_FOLDERS =
      List.of(
          "textures", "texture", "tex", "images", "maps", "../textures", "../texture", "../images");
  private static final Set<String> TEXTURE_FOLDER_NAMES =
      Set.of(
          "textures",
          "texture",
          "tex",
          "images",
          "image",
          "img",
          "maps",
          "materials",
          "sourceimages");
  private static final Set<String> IMAGES =
      Set.of(
          "png", "jpg", "jpeg", "webp", "avif", "ktx2", "ktx", "dds", "tga", "bmp", "gif", "tif",
          "tiff", "psd", "hdr", "exr");
  private static final int MAX_TAIL_PARTS = 4;

  private NameSearch() {}

  /** Relative paths to try, best first, from the folder of the file that has the reference. */
  public static List<String> candidates(String name) {
    String path = normalize(name);
    var found = new LinkedHashSet<String>();
    if (!isAbsolute(path)) {
      found.add(path);
    }
    List<String> parts =
        Arrays.stream(path.split("/"))
            .filter(part -> !part.isEmpty() && !part.equals("..") && !part.endsWith(":"))
            .toList();
    for (int i = Math.max(0, parts.size() - MAX_TAIL_PARTS); i < parts.size(); i++) {
      found.add(String.join("/", parts.subList(i, parts.size())));
    }
    if (!parts.isEmpty()) {
      TEXTURE_FOLDERS.forEach(folder -> found.add(folder + "/" + parts.get(parts.size() - 1)));
    }
    found.remove("");
    return List.copyOf(found);
  }

  /** True for a path from the root or a drive of some machine. */
  public static boolean isAbsolute(String name) {
    return ABSOLUTE.matcher(name.replace('\\', '/')).matches();
  }

  /**
   * The name with forward slashes, and without the {@code .} and {@code ..} that can be resolved.
   */
  public static String normalize(String name) {
    String path = name.replace('\\', '/');
    Deque<String> parts = new ArrayDeque<>();
    for (String part : path.split("/")) {
      if (part.equals("..") && !parts.isEmpty() && !parts.getLast().equals("..")) {
        parts.removeLast();
      } else if (!part.isEmpty() && !part.equals(".")) {
        parts.add(part);
      }
    }
    return (path.startsWith("/") ? "/" : "") + String.join("/", parts);
  }

  /** A key that is equal for names that Windows or macOS would take for the same. */
  public static String fold(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
  }

  /** True if a file or folder on the path has a name that starts with a dot. */
  public static boolean isHidden(String path) {
    return Arrays.stream(path.replace('\\', '/').split("/"))
        .anyMatch(part -> part.startsWith(".") && !part.equals(".") && !part.equals(".."));
  }

  /** True for the names that exporters and authors usually give to a folder of textures. */
  public static boolean isTextureFolder(String name) {
    return TEXTURE_FOLDER_NAMES.contains(fold(name));
  }

  /** True for a name with an image's extension. */
  public static boolean isImage(String name) {
    int dot = name.lastIndexOf('.');
    return dot >= 0 && IMAGES.contains(name.substring(dot + 1).toLowerCase(Locale.ROOT));
  }
}
