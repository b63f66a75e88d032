package dev.framewire.internal;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.Codec;
import io.grpc.CompressorRegistry;
import io.grpc.DecompressorRegistry;
import io.grpc.ManagedChannelBuilder;
import io.grpc.MethodDescriptor;
import io.grpc.ServerBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.function.Supplier;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4FrameInputStream;
import net.jpountz.lz4.LZ4FrameOutputStream;
import net.jpountz.xxhash.XXHashFactory;

/**
 * gRPC's message encoding {@code lz4}: each message is one LZ4 frame. Unlike gzip, it keeps up with
 * raw pixels on a gigabit link. A server uses the native library, which is three to six times as
 * fast. A client uses Java code, because the SDK has no natives. Thread-safe.
 */
public final class Lz4Codec implements Codec {
  public static final String NAME = "lz4";

  /** Loaded only when a message needs it. */
  private final Supplier<LZ4Factory> library;

  private Lz4Codec(Supplier<LZ4Factory> library) {
    this.library = library;
  }

  /** Lets a server read it, and write it to the clients that accept it. */
  public static void offer(ServerBuilder<?> server) {
    var codec = new Lz4Codec(LZ4Factory::fastestInstance);
    server.compressorRegistry(codec.compressors()).decompressorRegistry(codec.decompressors());
  }

  /** Makes a channel write it, and ask the server for it. */
  public static void use(ManagedChannelBuilder<?> channel) {
    var codec = new Lz4Codec(LZ4Factory::safeInstance);
    channel
        .compressorRegistry(codec.compressors())
        .decompressorRegistry(codec.decompressors())
        .intercept(
            new ClientInterceptor() {
              @Override
              public <Q, R> ClientCall<Q, R> interceptCall(
                  MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
                return next.newCall(method, options.withCompression(NAME));
              }
            });
  }

  @Override
  public String getMessageEncoding() {
    return NAME;
  }

  @Override
  public OutputStream compress(OutputStream out) throws IOException {
    return new LZ4FrameOutputStream(
        out,
        LZ4FrameOutputStream.BLOCKSIZE.SIZE_64KB,
        -1,
        library.get().fastCompressor(),
        XXHashFactory.safeInstance().hash32(),
        LZ4FrameOutputStream.FLG.Bits.BLOCK_INDEPENDENCE);
  }

  @Override
  public InputStream decompress(InputStream in) throws IOException {
    // One frame only: each further one would allocate its blocks anew, for a few bytes of input.
    return new LZ4FrameInputStream(
        in, library.get().safeDecompressor(), XXHashFactory.safeInstance().hash32(), true);
  }

  private CompressorRegistry compressors() {
    CompressorRegistry registry = CompressorRegistry.newEmptyInstance();
    registry.register(Codec.Identity.NONE);
    registry.register(this);
    return registry;
  }

  private DecompressorRegistry decompressors() {
    return DecompressorRegistry.getDefaultInstance().with(this, true);
  }
}
