package dev.framewire.server.importer.io;

import dev.framewire.internal.NameSearch;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * The files of a zip, each expanded when it is first read. The limits are checked against the
 * directory, and no entry may give more than the directory says.
 */
public final class Zip {
  /** Room in the directory for each file that the limit allows; real entries take about 120. */
  private static final int DIRECTORY_BYTES_PER_FILE = 320;

  /** The search for the directory's end goes back through a comment of up to 64 KiB, by bytes. */
  private static final int DIRECTORY_SEARCH_BYTES = 512 * 1024;

  private final Map<String, Supplier<ByteBuffer>> files = new LinkedHashMap<>();
  private final Map<String, Long> sizes = new LinkedHashMap<>();

  private Zip() {}

  public static boolean isZip(ByteBuffer bytes) {
    return Bytes.matches(bytes, 0, "PK\3\4") || Bytes.matches(bytes, 0, "PK\5\6");
  }

  public static Zip open(ByteBuffer bytes, Budget budget) {
    var channel = new BufferChannel(bytes);
    long maxFiles = budget.limits().get(Limit.FILES);
    channel.allow(
        Counts.add(Counts.multiply(maxFiles, DIRECTORY_BYTES_PER_FILE), DIRECTORY_SEARCH_BYTES));
    ZipFile archive;
    try {
      // It holds nothing but the buffer, so it needs no closing.
      archive =
          ZipFile.builder()
              .setSeekableByteChannel(channel)
              .setCharset(StandardCharsets.ISO_8859_1)
              .setIgnoreLocalFileHeader(true)
              .get();
    } catch (IOException | RuntimeException e) {
      if (channel.isExhausted()) {
        budget.check(Limit.FILES, maxFiles + 1, "files in the zip, at least");
      }
      throw BadModel.because("the zip file is truncated or corrupt: its directory is unreadable");
    }
    channel.allow(Long.MAX_VALUE);
    List<ZipArchiveEntry> entries = Collections.list(archive.getEntries());
    entries.removeIf(ZipArchiveEntry::isDirectory);
    budget.check(Limit.FILES, entries.size(), "files in the zip");
    for (ZipArchiveEntry entry : entries) {
      budget.expand(entry.getSize());
    }
    var zip = new Zip();
    for (ZipArchiveEntry entry : entries) {
      zip.add(entry, () -> expand(archive, entry, budget));
    }
    return zip;
  }

  private void add(ZipArchiveEntry entry, Supplier<ByteBuffer> content) {
    byte[] raw = entry.getRawName();
    String name = path(Encodings.decode(raw));
    if (("/" + name).contains("/__MACOSX/") || SideFiles.fileName(name).startsWith("._")) {
      return;
    }
    files.put(name, content);
    sizes.put(name, entry.getSize());
    // A name that is not UTF-8 is in the code page of DOS, or of its author's Windows.
    if (!entry.getGeneralPurposeBit().usesUTF8ForNames()) {
      files.putIfAbsent(path(new String(raw, Charset.forName("IBM850"))), content);
      Encodings.otherReadings(name).forEach(reading -> files.putIfAbsent(reading, content));
    }
  }

  /** A name as this class has it: normalised, and with no slash in front. */
  public static String path(String name) {
    String path = NameSearch.normalize(name);
    return path.startsWith("/") ? path.substring(1) : path;
  }

  /** By each name that a model may use for them. */
  public Map<String, Supplier<ByteBuffer>> files() {
    return files;
  }

  /** The expanded size of each file, once. */
  public Map<String, Long> sizes() {
    return sizes;
  }

  private static ByteBuffer expand(ZipFile archive, ZipArchiveEntry entry, Budget budget) {
    String name = Text.quote(Encodings.decode(entry.getRawName())) + " in the zip";
    if (!archive.canReadEntryData(entry) || !isSupported(entry.getMethod())) {
      throw new Failure(
          Reason.UNSUPPORTED_FORMAT, name + " is encrypted, or compressed in an unknown way");
    }
    ByteBuffer content = budget.bytes(entry.getSize());
    var chunk = new byte[(int) Math.min(1 << 16, entry.getSize() + 1)];
    var checksum = new CRC32();
    boolean valid = true;
    try (InputStream in = archive.getInputStream(entry)) {
      for (int count; valid && (count = in.read(chunk)) > 0; ) {
        valid = count <= content.remaining() && !budget.cancellation().isCancelled();
        content.put(chunk, 0, Math.min(count, content.remaining()));
        checksum.update(chunk, 0, count);
      }
    } catch (IOException | RuntimeException e) {
      valid = false;
    }
    budget.cancellation().check();
    if (!valid || content.hasRemaining() || checksum.getValue() != entry.getCrc()) {
      throw BadModel.because(name + " is corrupt: it does not match its size or its checksum");
    }
    return content.flip();
  }

  /** Stored, Deflate, Deflate64 and bzip2. The others need libraries that we do not ship. */
  private static boolean isSupported(int method) {
    return method == 0 || method == 8 || method == 9 || method == 12;
  }
}
