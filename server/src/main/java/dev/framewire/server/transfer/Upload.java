package dev.framewire.server.transfer;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Warning;
import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.Features;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.gl.GlObject;
import dev.framewire.server.gl.GlThread;
import dev.framewire.server.gl.Program;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Puts one resource on a device through the {@link Loader}, and owns the objects that it makes.
 *
 * <p>One CPU thread calls it, never a GL thread. Methods may block for the loader, and throw on
 * cancellation. No other context may use the objects before {@link #finish} has completed.
 */
public final class Upload {
  private static final int PIECE_BYTES = 4 << 20;

  /** Writes some of a buffer's elements. */
  public interface Filler {
    /** Fills all of {@code destination} with elements from {@code first} on. */
    void fill(int first, int count, ByteBuffer destination);
  }

  private final Loader loader;
  private final Object lane;
  private final Cancellation cancellation;
  private final List<GlObject> objects = new ArrayList<>();
  private final List<Warning> warnings = new ArrayList<>();
  private final List<CompletableFuture<?>> pending = new ArrayList<>();

  Upload(Loader loader, Object lane, Cancellation cancellation) {
    this.loader = loader;
    this.lane = lane;
    this.cancellation = cancellation;
  }

  public Features features() {
    return loader.transfers().features();
  }

  public Cancellation cancellation() {
    return cancellation;
  }

  /** Adds a warning to every frame that uses this resource. */
  public void warn(Warning warning) {
    warnings.add(warning);
  }

  /** Makes an object that contexts share, on the loader. */
  public <T extends GlObject> T create(Function<Gl, T> factory) {
    return createOn(loader.transfers(), factory);
  }

  /** Links a program on the compiler's context. */
  public Program program(String vertexSource, String fragmentSource) {
    GlThread compiler = loader.compiler();
    Program program = createOn(compiler, gl -> Program.link(gl, vertexSource, fragmentSource));
    pending.add(compiler.fence(lane));
    return program;
  }

  /** Makes a device buffer, and fills it in pieces through staging buffers. */
  public Buffer buffer(int elements, int stride, Filler filler) {
    Buffer buffer =
        create(gl -> Buffer.create(gl, Buffer.Usage.DEVICE, Math.max(1, (long) elements * stride)));
    int perPiece = Math.max(1, PIECE_BYTES / stride);
    for (long next = 0; next < elements; next += perPiece) {
      int first = (int) next;
      int count = Math.min(perPiece, elements - first);
      transfer(
          count * stride,
          bytes -> filler.fill(first, count, bytes),
          staged -> staged.copyTo(0, buffer, (long) first * stride, (long) count * stride));
    }
    return buffer;
  }

  /**
   * Sends bytes through a mapped unpack buffer.
   *
   * @param fill writes all of the memory, now, on this thread
   * @param commands reads the buffer from offset 0, later, on the loader
   */
  public void transfer(int size, Consumer<ByteBuffer> fill, Consumer<Buffer> commands) {
    if (!loader.staging().hasRoom(size)) {
      cancellation.await(loader.transfers().fence(lane));
    }
    loader.reserveStaging(size, cancellation);
    Lease lease = null;
    try {
      lease = join(loader.staging().acquireMapped(lane, size));
      fill.accept(lease.bytes());
    } catch (RuntimeException | Error e) {
      if (lease != null) {
        lease.close();
      }
      loader.releaseStaging(size);
      throw e;
    }
    pending.add(
        lease.unpackLater(commands).whenComplete((done, thrown) -> loader.releaseStaging(size)));
  }

  /** Runs commands on the loader, after those before them. */
  public void run(Consumer<Gl> commands) {
    pending.add(loader.transfers().execute(lane, commands));
  }

  /** Completes when the device has run every command, so that other contexts see the results. */
  public CompletableFuture<?> finish() {
    pending.add(loader.transfers().fence(lane));
    var all = CompletableFuture.allOf(pending.toArray(CompletableFuture<?>[]::new));
    pending.clear();
    return all;
  }

  public List<Warning> warnings() {
    return List.copyOf(warnings);
  }

  /** The estimated device memory of the objects. */
  public long bytes() {
    return objects.stream().mapToLong(GlObject::bytes).sum();
  }

  /** Deletes the objects, after any command that is still to run. Any thread may call this. */
  public CompletableFuture<?> discard() {
    return loader.delete(lane, objects);
  }

  private <T extends GlObject> T createOn(GlThread thread, Function<Gl, T> factory) {
    cancellation.check();
    T object = join(thread.submit(lane, factory));
    objects.add(object);
    return object;
  }

  /** Waits even when cancelled, since the value would otherwise leak. */
  private static <T> T join(CompletableFuture<T> future) {
    return new Cancellation().await(future);
  }
}
