package dev.framewire.server.importer.stl;

import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Warnings;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/** The layout of a binary STL file: an 80-byte header, a count, and 50 bytes for each face. */
final class BinaryStl {
  static final int HEADER_BYTES = 84;
  static final int FACE_BYTES = 50;

  /** A face without its attribute word, which some writers leave off the last one. */
  private static final int GEOMETRY_BYTES = 48;

  private static final int SAMPLED_FACES = 8;

  private BinaryStl() {}

  /** True if the length is just what the header's count calls for. */
  static boolean isExact(ByteBuffer bytes) {
    return bytes.limit() > HEADER_BYTES && statedLength(bytes) == bytes.limit();
  }

  /** True if the first faces hold numbers such as writers store, whatever the count says. */
  static boolean startsWithFaces(ByteBuffer bytes) {
    int faces = Math.min(SAMPLED_FACES, facesPresent(bytes));
    return IntStream.range(0, faces).allMatch(face -> isPlausible(bytes, face))
        && IntStream.range(0, faces).anyMatch(face -> !isPoint(bytes, face));
  }

  /** True if the file is long enough for its count, or may have been cut off. */
  static boolean isPossible(ByteBuffer bytes) {
    if (bytes.limit() < HEADER_BYTES) {
      return false;
    }
    for (int at = HEADER_BYTES; at < HEADER_BYTES + 12 && at + 4 <= bytes.limit(); at += 4) {
      if (Math.abs(bytes.getFloat(at)) > 1.01f) {
        return statedLength(bytes) < Integer.MAX_VALUE;
      }
    }
    return true;
  }

  /** The number of faces to read. A count or a length that is slightly off gives a warning. */
  static int faceCount(ByteBuffer bytes, Warnings warnings) {
    long stated = statedFaces(bytes);
    int present = facesPresent(bytes);
    boolean wholeFaces = (bytes.limit() - HEADER_BYTES) % FACE_BYTES == 0;
    // A writer that streams cannot go back to fill in the count.
    if (stated == 0 && wholeFaces) {
      return present;
    }
    long missing = stated - present;
    if (missing * 100 > stated && !(missing == 1 && wholeFaces && present > 0)) {
      throw BadModel.truncated("the binary STL file", bytes.limit(), statedLength(bytes));
    }
    int faces = (int) Math.min(stated, present);
    // What follows the counted faces is either more of them, or padding.
    if (IntStream.range(faces, present).allMatch(face -> isPlausible(bytes, face))
        && IntStream.range(faces, present).anyMatch(face -> !isPoint(bytes, face))) {
      faces = present;
    }
    if (faces != stated || bytes.limit() < statedLength(bytes)) {
      warnings.add(
          Warnings.Code.INVALID_GEOMETRY,
          "the binary STL file has %d bytes, but its count of %d faces needs %d; %d faces are used"
              .formatted(bytes.limit(), stated, statedLength(bytes), faces));
    }
    return faces;
  }

  /** The offset of a face's first corner. */
  static int corners(int face) {
    return HEADER_BYTES + face * FACE_BYTES + 12;
  }

  /** A face's attribute word, unsigned. One that is cut off repeats the one before it. */
  static int attribute(ByteBuffer bytes, int face) {
    int at = HEADER_BYTES + face * FACE_BYTES + GEOMETRY_BYTES;
    return at <= bytes.limit() - 2
        ? bytes.getShort(at) & 0xffff
        : face == 0 ? 0 : attribute(bytes, face - 1);
  }

  private static long statedFaces(ByteBuffer bytes) {
    return Integer.toUnsignedLong(bytes.getInt(HEADER_BYTES - 4));
  }

  private static long statedLength(ByteBuffer bytes) {
    return HEADER_BYTES + FACE_BYTES * statedFaces(bytes);
  }

  private static int facesPresent(ByteBuffer bytes) {
    return Math.max(0, (bytes.limit() - HEADER_BYTES - GEOMETRY_BYTES + FACE_BYTES) / FACE_BYTES);
  }

  /** The normal is of unit length, zero or NaN, and the coordinates are of an ordinary size. */
  private static boolean isPlausible(ByteBuffer bytes, int face) {
    double normal = 0;
    for (int i = 0; i < 12; i++) {
      float value = Math.abs(bytes.getFloat(corners(face) - 12 + i * 4));
      if (i < 3) {
        normal += (double) value * value;
      } else if (value != 0 && !(value > 1e-35f && value < 1e12f)) {
        return false;
      }
    }
    return normal == 0 || Double.isNaN(normal) || Math.abs(normal - 1) < 0.05;
  }

  private static boolean isPoint(ByteBuffer bytes, int face) {
    return bytes.slice(corners(face), 24).equals(bytes.slice(corners(face) + 12, 24));
  }
}
