package dev.framewire.server.gl;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;
import org.lwjgl.system.JNI;

/** A buffer object of a fixed size. Its contents are unspecified until they are written. */
public final class Buffer extends GlObject {
  private static final int PERSISTENT = 0x40;
  private static final int COHERENT = 0x80;
  private static final int CLIENT_STORAGE = 0x200;
  private static final int READ_WRITE = GLES30.GL_MAP_READ_BIT | GLES30.GL_MAP_WRITE_BIT;

  /** Who writes a buffer and who reads it. */
  public enum Usage {
    /** The device reads it many times: geometry, or a client's buffer. */
    DEVICE(GLES20.GL_STATIC_DRAW, 0),
    /** Rewritten often with {@link Buffer#write}: uniforms. */
    DYNAMIC(GLES20.GL_DYNAMIC_DRAW, 0),
    /** The device writes it and the CPU maps it. */
    PACK(GLES30.GL_STREAM_READ, GLES30.GL_MAP_READ_BIT),
    /** The CPU maps it and the device reads it. Decoders read back what they wrote. */
    UNPACK(GLES20.GL_STREAM_DRAW, READ_WRITE);

    private final int hint;
    private final int access;

    Usage(int hint, int access) {
      this.hint = hint;
      this.access = access;
    }
  }

  private final Usage usage;
  private final Driver driver;
  private boolean persistent;
  private @Nullable ByteBuffer mapping;

  private Buffer(Gl gl, Usage usage, long size) {
    super(gl, GLES20.glGenBuffers(), size);
    this.usage = usage;
    persistent = usage.access != 0 && gl.mapsPersistently();
    driver = gl.driver();
  }

  /** A pack or unpack buffer is mapped persistently if the device allows that. */
  public static Buffer create(Gl gl, Usage usage, long size) {
    var buffer = new Buffer(gl, usage, size);
    // Some drivers place a buffer by the target that it is first bound to.
    int target =
        switch (usage) {
          case PACK -> GLES30.GL_PIXEL_PACK_BUFFER;
          case UNPACK -> GLES30.GL_PIXEL_UNPACK_BUFFER;
          case DEVICE, DYNAMIC -> GLES30.GL_COPY_WRITE_BUFFER;
        };
    GLES20.glBindBuffer(target, buffer.name());
    if (buffer.persistent) {
      long storage =
          gl.function(gl.features().api() == GlApi.GL ? "glBufferStorage" : "glBufferStorageEXT");
      JNI.callPPV(target, size, 0L, READ_WRITE | PERSISTENT | COHERENT | CLIENT_STORAGE, storage);
    } else {
      GLES20.glBufferData(target, size, usage.hint);
    }
    GLES20.glBindBuffer(target, 0);
    gl.allocated(buffer);
    if (buffer.persistent) {
      try {
        buffer.mapping = buffer.mapRange(size, READ_WRITE | PERSISTENT | COHERENT);
      } catch (DeviceOutOfMemory e) {
        buffer.close();
        throw e;
      }
    }
    return buffer;
  }

  /** True if {@link #map} and {@link #unmap} make no GL call, so that any thread may use them. */
  public boolean isPersistent() {
    return persistent;
  }

  /**
   * The first bytes of a pack or unpack buffer, little-endian. The device must have finished with
   * them. Any thread may use the memory, until {@link #unmap}.
   */
  public ByteBuffer map(int length) {
    return map(length, usage.access);
  }

  /** As {@link #map(int)}, and the memory may be written even if this is a pack buffer. */
  public ByteBuffer mapForWriting(int length) {
    return map(length, READ_WRITE);
  }

  /**
   * Has GL wait for the commands that use a mapped buffer, without a fence. Earlier views of its
   * memory become invalid.
   */
  public void awaitCommands() {
    if (persistent) {
      stopPersisting();
      map(1, READ_WRITE);
      unmap();
      mapping = mapRange(bytes(), READ_WRITE | PERSISTENT | COHERENT);
      persistent = true;
    }
  }

  /** Ends a persistent mapping. From then on, {@link #map} waits for the buffer's commands. */
  public void stopPersisting() {
    if (persistent) {
      persistent = false;
      unmap();
    }
  }

  /** Hands the buffer back to the device. Does nothing if it is not mapped. */
  public void unmap() {
    if (!persistent && mapping != null) {
      mapping = null;
      GLES20.glBindBuffer(GLES30.GL_COPY_READ_BUFFER, name());
      boolean intact = GLES30.glUnmapBuffer(GLES30.GL_COPY_READ_BUFFER);
      GLES20.glBindBuffer(GLES30.GL_COPY_READ_BUFFER, 0);
      if (!intact) {
        throw new DeviceLost();
      }
    }
  }

  /** Writes a few direct bytes through the driver. Large data goes through an unpack buffer. */
  public void write(long offset, ByteBuffer data) {
    GLES20.glBindBuffer(GLES30.GL_COPY_WRITE_BUFFER, unmappedName());
    GLES20.glBufferSubData(GLES30.GL_COPY_WRITE_BUFFER, offset, data);
    GLES20.glBindBuffer(GLES30.GL_COPY_WRITE_BUFFER, 0);
  }

  /** Copies on the device. */
  public void copyTo(long offset, Buffer destination, long destinationOffset, long length) {
    GLES20.glBindBuffer(GLES30.GL_COPY_READ_BUFFER, unmappedName());
    GLES20.glBindBuffer(GLES30.GL_COPY_WRITE_BUFFER, destination.unmappedName());
    GLES30.glCopyBufferSubData(
        GLES30.GL_COPY_READ_BUFFER, GLES30.GL_COPY_WRITE_BUFFER, offset, destinationOffset, length);
    // A binding would keep the memory alive after another context has deleted the buffer.
    GLES20.glBindBuffer(GLES30.GL_COPY_READ_BUFFER, 0);
    GLES20.glBindBuffer(GLES30.GL_COPY_WRITE_BUFFER, 0);
  }

  /** The name, for a command that GL forbids on a buffer with an ordinary mapping. */
  int unmappedName() {
    if (!persistent && mapping != null) {
      throw new IllegalStateException("the buffer is mapped");
    }
    return name();
  }

  @Override
  void delete(int glName) {
    mapping = null;
    GLES20.glDeleteBuffers(glName);
  }

  /** A buffer that is mapped already keeps that mapping. */
  private ByteBuffer map(int length, int access) {
    if (mapping == null) {
      driver.beforeSynchronizedMap(this);
      mapping = mapRange(length, access);
    }
    return mapping.slice(0, length).order(ByteOrder.LITTLE_ENDIAN);
  }

  private ByteBuffer mapRange(long length, int access) {
    GLES20.glBindBuffer(GLES30.GL_COPY_READ_BUFFER, unmappedName());
    ByteBuffer mapped = GLES30.glMapBufferRange(GLES30.GL_COPY_READ_BUFFER, 0, length, access);
    GLES20.glBindBuffer(GLES30.GL_COPY_READ_BUFFER, 0);
    if (mapped == null) {
      GLES20.glGetError();
      throw new DeviceOutOfMemory();
    }
    return mapped;
  }
}
