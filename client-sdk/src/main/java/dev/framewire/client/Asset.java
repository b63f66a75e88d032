package dev.framewire.client;

import static java.util.Objects.requireNonNull;

import dev.framewire.internal.LocalFiles;
import dev.framewire.v1.Digest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A file's content as it was when it was first read, named by its digest. A large file stays on
 * disk, and is read again when a server asks for it. Thread-safe.
 */
final class Asset {
  /** Up to this size a file is kept in memory, and costs less to send than to ask about. */
  static final int SMALL = 64 << 10;

  private static final int CHUNK = 256 << 10;

  /** Read buffers that wait for reuse, so that a batch of uploads allocates little. */
  private static final BlockingQueue<ByteBuffer> BUFFERS = new ArrayBlockingQueue<>(8);

  private final Digest digest;
  private final byte @Nullable [] bytes;
  private final @Nullable Path file;
  private final @Nullable FileTime modified;
  private final AtomicBoolean sentEagerly = new AtomicBoolean();

  private Asset(
      Digest digest, byte @Nullable [] bytes, @Nullable Path file, @Nullable FileTime modified) {
    this.digest = digest;
    this.bytes = bytes;
    this.file = file;
    this.modified = modified;
  }

  /** Takes over the array. */
  static Asset of(byte[] bytes) {
    MessageDigest hash = sha256();
    hash.update(bytes);
    return new Asset(digest(hash, bytes.length), bytes, null, null);
  }

  /** Reads a regular file. A pipe or a device could block for ever, or never end. */
  static Asset of(Path file) {
    try {
      BasicFileAttributes attributes = regular(file);
      if (attributes.size() <= SMALL) {
        return of(Files.readAllBytes(file));
      }
      Digest digest = hash(file);
      Path real = file.toRealPath();
      LocalFiles.add(digest.getSha256(), digest.getSize(), real, attributes.lastModifiedTime());
      return new Asset(digest, null, real, attributes.lastModifiedTime());
    } catch (IOException e) {
      throw Errors.unreadable(file, e);
    }
  }

  static List<Asset> concat(List<Asset> first, List<Asset> second) {
    return second.isEmpty() ? first : Stream.concat(first.stream(), second.stream()).toList();
  }

  /** Those of the assets that the overrides name, each once. */
  static List<Asset> usedBy(
      Map<String, dev.framewire.v1.MaterialOverride> overrides, List<Asset> assets) {
    if (assets.isEmpty()) {
      return assets;
    }
    var wanted = new HashSet<Digest>();
    overrides.values().forEach(override -> wanted.add(override.getTexture()));
    return assets.stream().filter(asset -> wanted.remove(asset.digest())).toList();
  }

  Digest digest() {
    return digest;
  }

  /** True the first time, for a small file, which is then sent without waiting to be asked for. */
  boolean claimEagerSend() {
    return digest.getSize() <= SMALL && !sentEagerly.getAndSet(true);
  }

  /**
   * Passes the content to the sink piece by piece, until the sink returns false. A piece is valid
   * only in its call.
   */
  void read(Predicate<ByteBuffer> sink) {
    if (bytes != null) {
      int at = 0;
      while (at < bytes.length
          && sink.test(ByteBuffer.wrap(bytes, at, Math.min(CHUNK, bytes.length - at)))) {
        at += Math.min(CHUNK, bytes.length - at);
      }
      return;
    }
    Path path = requireNonNull(file);
    try {
      BasicFileAttributes now = regular(path);
      if (now.size() != digest.getSize()
          || (!now.lastModifiedTime().equals(modified) && !hash(path).equals(digest))) {
        throw changed(path);
      }
      readFile(path, sink);
    } catch (IOException e) {
      throw Errors.unreadable(path, e);
    }
  }

  private void readFile(Path path, Predicate<ByteBuffer> sink) throws IOException {
    ByteBuffer spare = BUFFERS.poll();
    ByteBuffer buffer = spare != null ? spare : ByteBuffer.allocateDirect(CHUNK);
    try (FileChannel in = FileChannel.open(path)) {
      for (long left = digest.getSize(); left > 0; ) {
        int count = in.read(buffer.clear().limit((int) Math.min(CHUNK, left)));
        if (count < 0) {
          throw changed(path);
        }
        left = sink.test(buffer.flip()) ? left - count : 0;
      }
    } finally {
      BUFFERS.offer(buffer);
    }
  }

  private static FramewireException changed(Path path) {
    return FramewireException.of(
        Reason.ASSET_MISSING,
        path
            + " has changed since it was opened, and the server does not hold the old content; open it again");
  }

  private static BasicFileAttributes regular(Path file) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
    if (!attributes.isRegularFile()) {
      throw new IOException(
          attributes.isDirectory() ? "it is a folder" : "it is not a regular file");
    }
    return attributes;
  }

  private static Digest hash(Path file) throws IOException {
    MessageDigest hash = sha256();
    long size = 0;
    try (FileChannel in = FileChannel.open(file)) {
      var buffer = ByteBuffer.allocate(SMALL);
      while (in.read(buffer.clear()) >= 0) {
        size += buffer.position();
        hash.update(buffer.flip());
      }
    }
    return digest(hash, size);
  }

  private static Digest digest(MessageDigest hash, long size) {
    return Digest.newBuilder()
        .setSha256(HexFormat.of().formatHex(hash.digest()))
        .setSize(size)
        .build();
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
