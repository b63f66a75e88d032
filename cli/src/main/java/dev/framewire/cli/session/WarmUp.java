package dev.framewire.cli.session;

import dev.framewire.v1.Digest;
import dev.framewire.v1.RenderProto;
import dev.framewire.v1.RenderServiceGrpc;
import dev.framewire.v1.SceneSource;
import io.grpc.LoadBalancerRegistry;
import io.grpc.NameResolverRegistry;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.DefaultChannelId;
import io.netty.handler.codec.http2.DefaultHttp2FrameReader;
import io.netty.handler.codec.http2.DefaultHttp2FrameWriter;
import org.joml.Matrix4d;
import org.joml.Matrix4x3d;
import org.joml.Quaterniond;
import org.joml.Vector3d;

/**
 * Shortens a command's start. Parsing the command line keeps one core busy, so another meanwhile
 * initialises the libraries that every call needs. It opens no connection and no device.
 */
public final class WarmUp {
  private WarmUp() {}

  /** Call it first: the libraries read these properties once. */
  public static void start(String[] args) {
    // No flag has one of these types, and picocli would find each by reflection.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    System.getProperties().putIfAbsent("io.netty.jfr.enabled", "false");
    if (args.length > 1 && (args[0].equals("render") || args[0].equals("inspect"))) {
      // gRPC's buffers are from a pool of ours, and the default kind takes longer to set up.
      System.getProperties().putIfAbsent("io.netty.allocator.type", "pooled");
      var thread = new Thread(WarmUp::initialise, "framewire-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  @SuppressWarnings("ModifiedButNotUsed") // The calls are made for the classes that they load.
  private static void initialise() {
    RenderProto.getDescriptor();
    RenderServiceGrpc.getServiceDescriptor();
    SceneSource.newBuilder().putFiles("", Digest.getDefaultInstance());
    PooledByteBufAllocator.defaultPageSize();
    DefaultChannelId.newInstance();
    new DefaultHttp2FrameWriter().close();
    new DefaultHttp2FrameReader().close();
    LoadBalancerRegistry.getDefaultRegistry();
    NameResolverRegistry.getDefaultRegistry();
  }

  /** For when an embedded server has started: its first call then leaves a core idle. */
  static void renderer() {
    // JOML's classes are large, and too old for the class archive to spare them verification.
    new Matrix4d()
        .mul(new Matrix4x3d().rotate(new Quaterniond()))
        .transformPosition(new Vector3d());
  }
}
