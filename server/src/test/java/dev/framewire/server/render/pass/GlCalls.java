package dev.framewire.server.render.pass;

import dev.framewire.server.gl.Gl;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opengles.GLES;
import org.lwjgl.system.APIUtil;
import org.lwjgl.system.Callback;
import org.lwjgl.system.CallbackI;
import org.lwjgl.system.libffi.FFICIF;
import org.lwjgl.system.libffi.FFIType;
import org.lwjgl.system.libffi.LibFFI;

/**
 * Counts every call into the driver on one context, by putting a counter in front of each function
 * pointer. It is made and closed on the context's thread.
 */
final class GlCalls implements AutoCloseable {
  /**
   * Forwards any GL function: on x86-64 and AArch64, integers and floats have their own registers,
   * and a function ignores the arguments that it does not have.
   */
  private static final FFICIF ANY =
      APIUtil.apiCreateCIF(
          LibFFI.FFI_DEFAULT_ABI,
          LibFFI.ffi_type_pointer,
          IntStream.range(0, 20)
              .mapToObj(i -> i < 12 ? LibFFI.ffi_type_pointer : LibFFI.ffi_type_double)
              .toArray(FFIType[]::new));

  private final PointerBuffer table = GLES.getCapabilities().getAddressBuffer();
  private final long[] real = new long[table.capacity()];
  private final Map<String, Long> lookedUp;
  private final List<Long> counters = new ArrayList<>();
  private long count;

  /** Objects that keep the address of a function must be made after this, and closed before it. */
  @SuppressWarnings("unchecked") // The field's declared type.
  GlCalls(Gl gl) {
    for (int i = 0; i < real.length; i++) {
      real[i] = table.get(i);
      table.put(i, counted(real[i]));
    }
    try {
      var field = Gl.class.getDeclaredField("functions");
      field.setAccessible(true);
      lookedUp = (Map<String, Long>) field.get(gl);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
    lookedUp.replaceAll((name, function) -> counted(function));
  }

  long count() {
    return count;
  }

  @Override
  public void close() {
    for (int i = 0; i < real.length; i++) {
      table.put(i, real[i]);
    }
    lookedUp.clear();
    counters.forEach(Callback::free);
  }

  private long counted(long function) {
    long counter =
        new CallbackI() {
          @Override
          public Callback.Descriptor getDescriptor() {
            return new Callback.Descriptor(CallbackI.class, MethodHandles.lookup(), ANY);
          }

          @Override
          public void callback(long result, long arguments) {
            count++;
            LibFFI.nffi_call(ANY.address(), function, result, arguments);
          }
        }.address();
    counters.add(counter);
    return counter;
  }
}
