package dev.framewire.server.importer.io;

import java.nio.ByteBuffer;

/** The types of number in glTF accessors and PLY properties. */
public enum NumberType {
  BYTE(1, Byte.MAX_VALUE),
  UNSIGNED_BYTE(1, 0xff),
  SHORT(2, Short.MAX_VALUE),
  UNSIGNED_SHORT(2, 0xffff),
  INT(4, Integer.MAX_VALUE),
  UNSIGNED_INT(4, 0xffffffffL),
  FLOAT(4, 1),
  DOUBLE(8, 1);

  public final int bytes;

  /** The value that stands for 1 when the type is normalised. */
  public final double one;

  NumberType(int bytes, long one) {
    this.bytes = bytes;
    this.one = (double) one;
  }

  public boolean isInteger() {
    return this != FLOAT && this != DOUBLE;
  }

  public double read(ByteBuffer data, int at) {
    return switch (this) {
      case BYTE -> data.get(at);
      case UNSIGNED_BYTE -> data.get(at) & 0xff;
      case SHORT -> data.getShort(at);
      case UNSIGNED_SHORT -> data.getShort(at) & 0xffff;
      case INT -> data.getInt(at);
      case UNSIGNED_INT -> (double) Integer.toUnsignedLong(data.getInt(at));
      case FLOAT -> data.getFloat(at);
      case DOUBLE -> data.getDouble(at);
    };
  }
}
