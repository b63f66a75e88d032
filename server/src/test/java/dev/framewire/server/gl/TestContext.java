package dev.framewire.server.gl;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Function;

/** A context on the first device, with a thread of its own, for tests of single transfers. */
final class TestContext implements AutoCloseable {
  private final ShareGroup group;
  private final GlThread thread;

  TestContext(GlApi api) {
    group = ShareGroup.open(Egl.select(List.of()).get(0), api, Driver.REAL);
    thread = new GlThread("test", group, () -> {});
  }

  <T> T call(Function<Gl, T> work) {
    return thread.submit(this, work).join();
  }

  static Buffer bufferOf(Gl gl, byte[] bytes) {
    Buffer buffer = Buffer.create(gl, Buffer.Usage.DEVICE, bytes.length);
    buffer.write(0, ByteBuffer.allocateDirect(bytes.length).put(bytes).flip());
    return buffer;
  }

  static byte[] contents(Gl gl, Buffer buffer) {
    byte[] bytes = new byte[(int) buffer.bytes()];
    try (Buffer pack = Buffer.create(gl, Buffer.Usage.PACK, bytes.length)) {
      buffer.copyTo(0, pack, 0, bytes.length);
      // An ordinary mapping waits. On Mesa 22's zink, even glFinish may return early.
      pack.stopPersisting();
      pack.map(bytes.length).get(bytes);
    }
    return bytes;
  }

  @Override
  public void close() {
    thread.close();
    group.close();
  }
}
