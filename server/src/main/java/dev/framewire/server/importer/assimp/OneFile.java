package dev.framewire.server.importer.assimp;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.lwjgl.assimp.AIFile;
import org.lwjgl.assimp.AIFileIO;
import org.lwjgl.assimp.Assimp;
import org.lwjgl.system.MemoryUtil;

/**
 * Assimp's file system in an importer process. Its own import from memory would fall back to the
 * disk for any other name that a model holds.
 */
final class OneFile {
  private static final Map<Long, ByteBuffer> OPEN = new HashMap<>();
  private static final AIFile TEMPLATE =
      AIFile.calloc()
          .ReadProc(OneFile::read)
          .WriteProc((file, from, size, count) -> 0)
          .TellProc(file -> cursor(file).position())
          .FileSizeProc(file -> cursor(file).limit())
          .SeekProc(OneFile::seek)
          .FlushProc(file -> {});

  static final AIFileIO SYSTEM =
      AIFileIO.calloc()
          .OpenProc((system, path, mode) -> open(MemoryUtil.memASCII(path)))
          .CloseProc((system, file) -> close(file));

  private static String name = "";
  private static ByteBuffer content = ByteBuffer.allocateDirect(0);

  private OneFile() {}

  /** Makes this direct buffer the only file. */
  static void serve(String newName, ByteBuffer bytes) {
    name = newName;
    content = bytes;
  }

  private static long open(String path) {
    if (!path.equals(name)) {
      return MemoryUtil.NULL;
    }
    long file = AIFile.malloc().set(TEMPLATE).address();
    OPEN.put(file, content.duplicate().rewind());
    return file;
  }

  private static void close(long file) {
    OPEN.remove(file);
    MemoryUtil.nmemFree(file);
  }

  private static ByteBuffer cursor(long file) {
    return requireNonNull(OPEN.get(file));
  }

  private static long read(long file, long to, long size, long count) {
    ByteBuffer cursor = cursor(file);
    long items = size <= 0 ? 0 : Math.min(count, cursor.remaining() / size);
    if (items > 0) {
      MemoryUtil.memCopy(MemoryUtil.memAddress(cursor), to, items * size);
      cursor.position(cursor.position() + (int) (items * size));
    }
    return items;
  }

  private static int seek(long file, long offset, int origin) {
    ByteBuffer cursor = cursor(file);
    long target =
        offset
            + switch (origin) {
              case Assimp.aiOrigin_CUR -> cursor.position();
              case Assimp.aiOrigin_END -> cursor.limit();
              default -> 0;
            };
    if (target < 0 || target > cursor.limit()) {
      return Assimp.aiReturn_FAILURE;
    }
    cursor.position((int) target);
    return Assimp.aiReturn_SUCCESS;
  }
}
