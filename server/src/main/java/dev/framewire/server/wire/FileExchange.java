package dev.framewire.server.wire;

import dev.framewire.internal.Chunk;
import dev.framewire.server.asset.AssetStore;
import dev.framewire.server.asset.Digest;
import dev.framewire.server.asset.IncomingFile;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.cache.FileSource;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.v1.FileNames;
import dev.framewire.v1.Missing;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes the files that a client sends on a call, and asks for those that the store lacks. It keeps
 * what has arrived, so that eviction cannot take a file from the call that brought it. The thread
 * that receives the call's packets uses it.
 */
final class FileExchange implements FileSource, AutoCloseable {
  /** Keeps a question, and the answer to it, far below gRPC's default limit of 4 MiB. */
  private static final int NAME_CHARS_PER_QUESTION = 256 << 10;

  private static final int DIGESTS_PER_QUESTION = 10_000;
  private static final int MAX_NAME_CHARS = 4096;

  private final AssetStore store;
  private final Call call;
  private final Consumer<Missing> ask;
  private final BooleanSupplier readMore;
  private final Map<Digest, ByteBuffer> kept = new LinkedHashMap<>();
  private final Map<Digest, ByteBuffer> fetched = new HashMap<>();
  private final Set<Digest> awaited = new LinkedHashSet<>();
  private long keptBytes;
  private @Nullable IncomingFile incoming;
  private long incomingSize;
  private @Nullable FileNames answer;

  /**
   * Starts with no file.
   *
   * @param readMore receives one packet and, if it is for this, passes it to {@link #file}, {@link
   *     #data} or {@link #names}; returns false if the client has closed its side
   */
  FileExchange(AssetStore store, Call call, Consumer<Missing> ask, BooleanSupplier readMore) {
    this.store = store;
    this.call = call;
    this.ask = ask;
    this.readMore = readMore;
  }

  /** Starts a file. */
  void file(dev.framewire.v1.Digest message) {
    checkBetweenFiles();
    Digest digest = Requests.digest(message);
    call.limits().check(Limit.UPLOAD_BYTES, digest.size(), "file size");
    incoming = store.receive(call.caller().tenant(), digest);
    incomingSize = digest.size();
    finishIfWhole(incoming);
  }

  /** Adds to the current file, and closes the chunk. */
  void data(Chunk chunk) {
    try (chunk) {
      if (incoming != null) {
        chunk.forEach(incoming::write);
        finishIfWhole(incoming);
      } else if (chunk.remaining() > 0) {
        throw Failure.invalid("data", chunk.remaining() + " bytes", "a `file` message before them");
      }
    }
  }

  void names(FileNames message) {
    answer = message;
  }

  /** Refuses a file that was cut short. */
  void checkBetweenFiles() {
    if (incoming != null) {
      throw Failure.invalid("data", incoming.size() + " bytes", incomingSize + ", the file's size");
    }
  }

  /** Lets the store evict the files so far. A long call does this once it has loaded them. */
  void forget() {
    kept.clear();
    keptBytes = 0;
  }

  @Override
  public Map<Digest, ByteBuffer> fetch(Set<Digest> digests) {
    try {
      for (Digest digest : digests) {
        ByteBuffer bytes =
            kept.containsKey(digest)
                ? kept.get(digest)
                : store.find(call.caller().tenant(), digest);
        if (bytes == null) {
          awaited.add(digest);
        } else {
          fetched.put(digest, bytes);
        }
      }
      askForAwaited();
      while (!awaited.isEmpty()) {
        if (!readMore.getAsBoolean()) {
          checkBetweenFiles();
          throw new Failure(
              Reason.ASSET_MISSING,
              "the server lacks "
                  + awaited.size()
                  + " of the files, among them "
                  + awaited.iterator().next());
        }
      }
      return Map.copyOf(fetched);
    } finally {
      awaited.clear();
      fetched.clear();
    }
  }

  @Override
  public Map<String, Digest> lookUp(List<String> names) {
    call.endTurn();
    Map<String, Digest> found = new HashMap<>();
    Iterator<String> rest =
        names.stream().filter(name -> name.length() <= MAX_NAME_CHARS).iterator();
    while (rest.hasNext()) {
      Missing.Builder question = Missing.newBuilder();
      for (int chars = 0; rest.hasNext() && chars < NAME_CHARS_PER_QUESTION; ) {
        String name = rest.next();
        question.addNames(name);
        chars += name.length() + 32;
      }
      answer = null;
      ask.accept(question.build());
      while (answer == null) {
        if (!readMore.getAsBoolean()) {
          return found;
        }
      }
      answer.getFilesMap().forEach((name, digest) -> found.put(name, Requests.digest(digest)));
    }
    return found;
  }

  @Override
  public void close() {
    if (incoming != null) {
      incoming.close();
    }
  }

  private void askForAwaited() {
    List<dev.framewire.v1.Digest> missing = awaited.stream().map(Replies::digest).toList();
    for (int i = 0; i < missing.size(); i += DIGESTS_PER_QUESTION) {
      call.endTurn();
      int end = Math.min(missing.size(), i + DIGESTS_PER_QUESTION);
      ask.accept(Missing.newBuilder().addAllDigests(missing.subList(i, end)).build());
    }
  }

  private void finishIfWhole(IncomingFile file) {
    if (file.size() < incomingSize) {
      return;
    }
    incoming = null;
    try (file) {
      IncomingFile.Stored stored = file.finish();
      if (awaited.remove(stored.digest())) {
        fetched.put(stored.digest(), stored.bytes());
      }
      keep(stored);
    }
  }

  private void keep(IncomingFile.Stored file) {
    if (kept.put(file.digest(), file.bytes()) == null) {
      keptBytes += file.digest().size();
    }
    Limits limits = call.limits();
    Iterator<Digest> oldest = kept.keySet().iterator();
    while (keptBytes > limits.get(Limit.UPLOAD_BYTES) || kept.size() > limits.get(Limit.FILES)) {
      keptBytes -= oldest.next().size();
      oldest.remove();
    }
  }
}
