package dev.framewire.server.source;

import dev.framewire.internal.NameSearch;
import dev.framewire.server.asset.Digest;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.engine.cache.FileSource;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.source.NamedSource.Fetched;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One call's files: those in the sources, and the client's for the rest. A model from a source has
 * the name {@code NAME/PATH}, so the names that its importer asks for have that form too.
 *
 * <p>It asks a store about each file once, and keeps the bytes so that eviction cannot take them
 * from the call. The call's thread uses it.
 */
public final class SourceFiles implements FileSource {
  /** Files that one call fetches at a time. */
  private static final int BATCH = 8;

  private final Sources sources;
  private final SourceScope scope;
  private final Call call;
  private final FileSource client;
  private final SideFileSearch search = new SideFileSearch(this::list, path -> get(path) != null);
  private final Map<SourcePath, Optional<Fetched>> files = new HashMap<>();
  private final Map<Digest, Fetched> byDigest = new HashMap<>();
  private final Set<String> modelSources = new HashSet<>();

  /** The folders of the files so far, any of which may name further ones. */
  private final Set<String> folders = new LinkedHashSet<>();

  /** Absolute paths from authors' machines, by file name. */
  private final Map<String, String> absolute = new HashMap<>();

  /** What each name has led to, in a steady order. */
  private final Map<String, Digest> named = new TreeMap<>();

  private boolean clientHasModel;
  private long bytes;

  public SourceFiles(Sources sources, SourceScope scope, Call call, FileSource client) {
    this.sources = sources;
    this.scope = scope;
    this.call = call;
    this.client = client;
  }

  /** The digest of a model, whose side files may then be looked up in its source. */
  public Digest model(String field, String path) {
    Digest digest = file(field, path);
    modelSources.add(SourcePath.parse(field, path).source());
    folders.add(folderOf(path));
    return digest;
  }

  /** The digest of a file that a request names. Throws if the caller may not read it. */
  public Digest file(String field, String path) {
    SourcePath parsed = SourcePath.parse(field, path);
    if (!scope.allows(parsed)) {
      throw Failure.expected(
          Reason.PERMISSION_DENIED, field, path, "a file that this caller may read");
    }
    if (sources.find(parsed.source()) == null) {
      throw Failure.expected(
          Reason.NOT_FOUND, field, path, "the name of a --source, and a path in it");
    }
    Fetched file = get(parsed);
    if (file == null) {
      throw Failure.expected(Reason.NOT_FOUND, field, path, "a file that the source has");
    }
    named.put(path, file.digest());
    return file.digest();
  }

  /**
   * Notes that the client brings a model too, so that it is asked for names outside the sources.
   */
  public void addClientModel() {
    clientHasModel = true;
  }

  /** Text that differs whenever any file that was named so far does. */
  public String fingerprint() {
    return named.toString();
  }

  /** Lets the asset store evict the files so far, and asks the stores afresh from now on. */
  public void forget() {
    files.clear();
    byDigest.clear();
    named.clear();
    bytes = 0;
  }

  @Override
  public Map<Digest, ByteBuffer> fetch(Set<Digest> digests) {
    Map<Digest, ByteBuffer> found = new HashMap<>();
    Set<Digest> others = new HashSet<>();
    for (Digest digest : digests) {
      Fetched file = byDigest.get(digest);
      if (file == null) {
        others.add(digest);
      } else {
        found.put(digest, file.bytes() != null ? file.bytes() : readAgain(file));
      }
    }
    if (!others.isEmpty()) {
      found.putAll(client.fetch(others));
    }
    return found;
  }

  @Override
  public Map<String, Digest> lookUp(List<String> names) {
    if (modelSources.isEmpty()) {
      return client.lookUp(names);
    }
    load(names.stream().map(this::inModelSource).filter(Objects::nonNull).toList());
    Map<String, Digest> found = new HashMap<>();
    List<String> forClient = new ArrayList<>();
    for (String name : names) {
      SourcePath exact = inModelSource(name);
      if (exact == null && clientHasModel) {
        forClient.add(name);
      } else if (NameSearch.isAbsolute(name)) {
        // The importer asks next for the file's name in the model's folder, which says where to
        // look.
        absolute.put(fileName(name), name);
      } else {
        SourcePath path = exact != null && get(exact) != null ? exact : searchFor(name);
        if (path != null) {
          found.put(name, Objects.requireNonNull(get(path)).digest());
          folders.add(folderOf(path.toString()));
        }
      }
    }
    named.putAll(found);
    if (!forClient.isEmpty()) {
      found.putAll(client.lookUp(forClient));
    }
    return found;
  }

  private @Nullable SourcePath inModelSource(String name) {
    SourcePath path = SourcePath.tryParse(name);
    return path != null && modelSources.contains(path.source()) ? path : null;
  }

  /** Looks from the known folder that is nearest to the name, and then from those above that. */
  private @Nullable SourcePath searchFor(String name) {
    String nearest =
        Collections.max(
            folders,
            Comparator.<String>comparingInt(at -> SideFileSearch.commonFolder(at, name).length())
                .thenComparingInt(at -> -at.length()));
    List<String> bases =
        folders.stream().filter(nearest::startsWith).sorted(Comparator.reverseOrder()).toList();
    for (String base : bases) {
      String common = SideFileSearch.commonFolder(base, name);
      long up = base.substring(common.length()).chars().filter(c -> c == '/').count();
      var candidates =
          new LinkedHashSet<>(
              NameSearch.candidates("../".repeat((int) up) + name.substring(common.length())));
      candidates.addAll(NameSearch.candidates(absolute.getOrDefault(fileName(name), "")));
      SourcePath found = search.find(base, candidates);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  private @Nullable Fetched get(SourcePath path) {
    load(List.of(path));
    return files.getOrDefault(path, Optional.empty()).orElse(null);
  }

  private void load(List<SourcePath> paths) {
    List<SourcePath> fresh =
        paths.stream()
            .filter(path -> scope.allows(path) && !files.containsKey(path))
            .distinct()
            .toList();
    for (int start = 0; start < fresh.size(); start += BATCH) {
      List<SourcePath> batch = fresh.subList(start, Math.min(fresh.size(), start + BATCH));
      var fetches =
          batch.stream().map(path -> source(path.source()).fetch(path.path(), false)).toList();
      for (int i = 0; i < batch.size(); i++) {
        // A symbolic link may lead out of the scope.
        Optional<Fetched> file = await(fetches.get(i)).filter(it -> scope.allows(it.realPath()));
        files.put(batch.get(i), file);
        file.ifPresent(this::keep);
      }
    }
  }

  private void keep(Fetched file) {
    if (byDigest.putIfAbsent(file.digest(), file) == null) {
      bytes += file.digest().size();
      call.limits().check(Limit.UPLOAD_BYTES, bytes, "scene bytes");
    }
  }

  private ByteBuffer readAgain(Fetched file) {
    SourcePath path = file.realPath();
    return await(source(path.source()).fetch(path.path(), true))
        .filter(now -> now.digest().equals(file.digest()))
        .map(Fetched::bytes)
        .orElseThrow(
            () ->
                new Failure(Reason.UNAVAILABLE, Text.clean(path.toString()) + " has just changed"));
  }

  private Optional<List<String>> list(String folder) {
    int slash = folder.indexOf('/');
    return await(source(folder.substring(0, slash)).list(folder.substring(slash + 1)));
  }

  private NamedSource source(String name) {
    return Objects.requireNonNull(sources.find(name));
  }

  /** Other calls may have the scheduling slot while this one waits for a store. */
  private <T> T await(CompletableFuture<T> future) {
    call.endTurn();
    return call.cancellation().await(future);
  }

  private static String folderOf(String path) {
    return path.substring(0, path.lastIndexOf('/') + 1);
  }

  private static String fileName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
