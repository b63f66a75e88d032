package dev.framewire.client;

import com.google.protobuf.Any;
import com.google.protobuf.ByteString;
import com.google.rpc.ErrorInfo;
import com.google.rpc.RetryInfo;
import dev.framewire.v1.FrameEnd;
import dev.framewire.v1.FrameStart;
import dev.framewire.v1.RenderJob;
import dev.framewire.v1.RenderRequest;
import dev.framewire.v1.RenderResponse;
import dev.framewire.v1.RenderServiceGrpc;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.StatusProto;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;

/** A real gRPC server on loopback, whose answers a test decides. It makes faults on demand. */
final class ScriptedServer extends RenderServiceGrpc.RenderServiceImplBase
    implements AutoCloseable {
  /** Every job that has arrived. */
  final List<RenderJob> jobs = new CopyOnWriteArrayList<>();

  final AtomicInteger cancelled = new AtomicInteger();
  volatile BiConsumer<RenderJob, StreamObserver<RenderResponse>> script = ScriptedServer::answer;
  private final Server server;

  ScriptedServer() throws IOException {
    this("127.0.0.1", 0);
  }

  ScriptedServer(String host, int port) throws IOException {
    server =
        NettyServerBuilder.forAddress(new InetSocketAddress(host, port))
            .addService(this)
            .build()
            .start();
  }

  int port() {
    return server.getPort();
  }

  String address() {
    return "127.0.0.1:" + port();
  }

  /** A frame for each view, whose one byte is the view's width. */
  static void answer(RenderJob job, StreamObserver<RenderResponse> out) {
    for (int i = 0; i < job.getViewsCount(); i++) {
      begin(job, i, out);
      end(out);
    }
    out.onCompleted();
  }

  static void begin(RenderJob job, int index, StreamObserver<RenderResponse> out) {
    out.onNext(
        RenderResponse.newBuilder().setFrameStart(FrameStart.newBuilder().setIndex(index)).build());
    out.onNext(
        RenderResponse.newBuilder()
            .setData(ByteString.copyFrom(new byte[] {(byte) job.getViews(index).getWidth()}))
            .build());
  }

  static void end(StreamObserver<RenderResponse> out) {
    out.onNext(RenderResponse.newBuilder().setFrameEnd(FrameEnd.newBuilder().setSize(1)).build());
  }

  static Exception error(Status.Code code, String reason, int retrySeconds) {
    return StatusProto.toStatusException(
        com.google.rpc.Status.newBuilder()
            .setCode(code.value())
            .setMessage("scripted")
            .addDetails(
                Any.pack(
                    ErrorInfo.newBuilder().setDomain("framewire.dev").setReason(reason).build()))
            .addDetails(
                Any.pack(
                    RetryInfo.newBuilder()
                        .setRetryDelay(
                            com.google.protobuf.Duration.newBuilder().setSeconds(retrySeconds))
                        .build()))
            .build());
  }

  @Override
  public StreamObserver<RenderRequest> render(StreamObserver<RenderResponse> out) {
    ((ServerCallStreamObserver<RenderResponse>) out).setOnCancelHandler(cancelled::incrementAndGet);
    return new StreamObserver<>() {
      @Override
      public void onNext(RenderRequest request) {
        if (request.hasJob()) {
          jobs.add(request.getJob());
          script.accept(request.getJob(), out);
        }
      }

      @Override
      public void onError(Throwable error) {}

      @Override
      public void onCompleted() {}
    };
  }

  @Override
  public void close() throws InterruptedException {
    server.shutdownNow().awaitTermination();
  }
}
