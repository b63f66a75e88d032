package dev.framewire.server.importer.io;

import static java.util.Objects.requireNonNull;

import dev.framewire.internal.NameSearch;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the files that a model names, among those that the client sent or in a zip. Names that the
 * client may still have are gathered, so that {@link #askClient} can ask for all of them at once.
 */
public final class SideFiles {
  private static final int MAX_NAME_LENGTH = 1024;

  private final Map<String, Supplier<ByteBuffer>> files;
  private final Predicate<String> canAsk;
  private final Function<Set<String>, Failure> request;
  private final Budget budget;
  private final Set<String> wanted = new LinkedHashSet<>();
  private final Map<String, ByteBuffer> opened = new HashMap<>();
  private final Map<String, String> byFoldedPath = new HashMap<>();
  private final Map<String, String> byFoldedName = new HashMap<>();

  /**
   * Makes the set of files for one import.
   *
   * @param canAsk tells whether the client may still have a name
   * @param request makes the failure that asks the client for some names
   */
  public SideFiles(
      Map<String, Supplier<ByteBuffer>> files,
      Predicate<String> canAsk,
      Function<Set<String>, Failure> request,
      Budget budget) {
    this.files = files;
    this.request = request;
    this.canAsk = canAsk;
    this.budget = budget;
  }

  /** Files to which nothing can be added, such as those of a zip. */
  public static SideFiles closed(Map<String, Supplier<ByteBuffer>> files, Budget budget) {
    return new SideFiles(
        files, name -> false, names -> BadModel.because("no file can be added"), budget);
  }

  /** The bytes of a name that {@link #find} gave. */
  public ByteBuffer open(String name) {
    return opened.computeIfAbsent(name, key -> Bytes.view(requireNonNull(files.get(key)).get()));
  }

  /**
   * The name of the file that a reference means, or null if it is missing or yet to be asked for.
   *
   * @param from the file that has the reference
   * @param spellings what the reference may mean, best first
   */
  public @Nullable String find(String from, String... spellings) {
    String folder = folderOf(from);
    var names = new LinkedHashSet<String>();
    for (String spelling : spellings) {
      if (!spelling.isBlank() && spelling.length() <= MAX_NAME_LENGTH) {
        names.add(spelling);
        names.add(Encodings.percentDecode(spelling));
        names.addAll(Encodings.otherReadings(spelling));
      }
    }
    var paths = new LinkedHashSet<String>();
    for (String name : names) {
      boolean absolute = NameSearch.isAbsolute(name);
      paths.add(NameSearch.normalize(absolute ? name : folder + name));
      paths.add(NameSearch.normalize(folder + (absolute ? fileName(name) : name)));
    }
    paths.remove("");
    boolean first = true;
    boolean asked = false;
    for (String path : paths) {
      if (files.containsKey(path)) {
        return asked ? null : path;
      }
      if (canAsk.test(path)) {
        wanted.add(path);
        asked = true;
        if (first) {
          // The best spelling is nearly always right; the others can wait for a second round.
          break;
        }
      }
      first = false;
    }
    return asked ? null : search(folder, names);
  }

  private @Nullable String search(String folder, Set<String> names) {
    if (byFoldedPath.isEmpty()) {
      for (String path : new TreeSet<>(files.keySet())) {
        byFoldedPath.putIfAbsent(NameSearch.fold(NameSearch.normalize(path)), path);
        byFoldedName.putIfAbsent(NameSearch.fold(fileName(path)), path);
      }
    }
    for (String name : names) {
      for (String candidate : NameSearch.candidates(name)) {
        String path = NameSearch.normalize(folder + candidate);
        String found = files.containsKey(path) ? path : byFoldedPath.get(NameSearch.fold(path));
        if (found != null) {
          return found;
        }
      }
    }
    for (String name : names) {
      String found = byFoldedName.get(NameSearch.fold(fileName(name)));
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  /** Throws {@code FilesNeeded} if any {@link #find} so far has met a name to ask for. */
  public void askClient() {
    if (!wanted.isEmpty()) {
      budget.check(Limit.FILES, wanted.size(), "files that the model names");
      throw request.apply(wanted);
    }
  }

  /** True if {@link #askClient} would throw. */
  public boolean hasQuestions() {
    return !wanted.isEmpty();
  }

  /** The bytes of every file that is here. */
  public Map<String, ByteBuffer> openAll() {
    return files.keySet().stream().collect(Collectors.toMap(name -> name, this::open));
  }

  /** Empty, or ends with a slash. */
  public static String folderOf(String path) {
    return path.substring(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  }

  public static String fileName(String path) {
    return path.substring(folderOf(path).length());
  }

  /** In lower case and without the dot; empty if there is none. */
  public static String extension(String path) {
    String name = fileName(path);
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
  }

  /** Ignores case. The extension is in lower case, and may have several parts. */
  public static boolean hasExtension(String path, String extension) {
    return path.toLowerCase(Locale.ROOT).endsWith("." + extension);
  }

  /** The file's name without its folder and extension. */
  public static String stem(String path) {
    String name = fileName(path);
    int dot = name.lastIndexOf('.');
    return dot <= 0 ? name : name.substring(0, dot);
  }
}
