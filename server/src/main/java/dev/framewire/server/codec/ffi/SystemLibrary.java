package dev.framewire.server.codec.ffi;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.APIUtil;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.system.SharedLibrary;
import org.lwjgl.system.libffi.FFICIF;
import org.lwjgl.system.libffi.LibFFI;

/** A C library of the operating system, loaded at its first use. Thread-safe. */
public final class SystemLibrary {
  static final SystemLibrary DEFLATE =
      new SystemLibrary("PNG", "libdeflate0", List.of("libdeflate.so.0"));
  public static final SystemLibrary JPEG =
      new SystemLibrary(
          "JPEG", "libturbojpeg0 (Debian) or libturbojpeg (Ubuntu)", List.of("libturbojpeg.so.0"));
  public static final SystemLibrary WEBP =
      new SystemLibrary("WebP", "libwebp7", List.of("libwebp.so.7", "libwebp.so.6"));
  public static final SystemLibrary AVIF =
      new SystemLibrary(
          "AVIF",
          "libavif16, libavif15 or libavif13",
          IntStream.of(16, 15, 14, 13).mapToObj(version -> "libavif.so." + version).toList());

  private static final Map<Integer, FFICIF> SIGNATURES = new ConcurrentHashMap<>();

  private final String purpose;
  private final String packages;
  private final List<String> names;
  private final Map<String, Long> functions = new ConcurrentHashMap<>();
  private @Nullable SharedLibrary library;
  private String soname = "";

  public SystemLibrary(String purpose, String packages, List<String> names) {
    this.purpose = purpose;
    this.packages = packages;
    this.names = names;
  }

  /**
   * Calls a function that takes only integers and pointers. On 64-bit Linux each of those fills one
   * register or stack slot, whatever its width, so the number of arguments is the whole signature.
   * The caller narrows the result to the function's own type.
   */
  public long call(String function, long... arguments) {
    long address = address(function);
    FFICIF signature = SIGNATURES.computeIfAbsent(arguments.length, SystemLibrary::signature);
    try (MemoryStack stack = MemoryStack.stackPush()) {
      PointerBuffer values = stack.mallocPointer(arguments.length);
      for (int i = 0; i < arguments.length; i++) {
        values.put(i, stack.nlong(arguments[i]));
      }
      long result = stack.nlong(0);
      LibFFI.nffi_call(signature.address(), address, result, values.address());
      return MemoryUtil.memGetLong(result);
    }
  }

  public int callInt(String function, long... arguments) {
    return (int) call(function, arguments);
  }

  /** Calls a function that returns a new object, or null for want of memory. */
  public long create(String function, long... arguments) {
    long object = call(function, arguments);
    if (object == 0) {
      throw new OutOfMemoryError(function);
    }
    return object;
  }

  public String callText(String function, long... arguments) {
    return String.valueOf(MemoryUtil.memASCIISafe(call(function, arguments)));
  }

  public long address(String function) {
    long address = functions.computeIfAbsent(function, name -> load().getFunctionAddress(name));
    if (address == 0) {
      throw missing(null);
    }
    return address;
  }

  /** Which of the library's names was found. Loads the library. */
  public synchronized String soname() {
    load();
    return soname;
  }

  private synchronized SharedLibrary load() {
    UnsatisfiedLinkError failure = null;
    for (int i = 0; library == null && i < names.size(); i++) {
      try {
        library = APIUtil.apiCreateLibrary(names.get(i));
        soname = names.get(i);
      } catch (UnsatisfiedLinkError e) {
        failure = e;
      }
    }
    if (library == null) {
      throw missing(failure);
    }
    return library;
  }

  private Failure missing(@Nullable Throwable cause) {
    return new Failure(
        Reason.UNSUPPORTED_FEATURE,
        purpose + " needs a library that the server lacks: install the package " + packages,
        cause);
  }

  /** Never freed: there is one for each number of arguments. */
  private static FFICIF signature(int count) {
    PointerBuffer types = MemoryUtil.memAllocPointer(count + 1).limit(count);
    for (int i = 0; i < count; i++) {
      types.put(i, LibFFI.ffi_type_sint64.address());
    }
    FFICIF signature = FFICIF.calloc();
    LibFFI.ffi_prep_cif(signature, LibFFI.FFI_DEFAULT_ABI, LibFFI.ffi_type_sint64, types);
    return signature;
  }
}
