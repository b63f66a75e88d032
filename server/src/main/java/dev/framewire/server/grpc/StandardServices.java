package dev.framewire.server.grpc;

import dev.framewire.server.engine.Engine;
import dev.framewire.v1.AssetServiceGrpc;
import dev.framewire.v1.RenderServiceGrpc;
import io.grpc.Metadata;
import io.grpc.ServerBuilder;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** gRPC's health and reflection services. Neither needs a token, or tells of any tenant's data. */
final class StandardServices {
  private static final List<String> NAMES =
      List.of(
          HealthStatusManager.SERVICE_NAME_ALL_SERVICES,
          RenderServiceGrpc.SERVICE_NAME,
          AssetServiceGrpc.SERVICE_NAME);

  private final HealthStatusManager health = new HealthStatusManager();
  private final Engine engine;

  @SuppressWarnings("deprecation") // Many tools still speak only the alpha of reflection.
  StandardServices(Engine engine, ServerBuilder<?> server) {
    this.engine = engine;
    server.addService(ServerInterceptors.intercept(health.getHealthService(), new Refresher()));
    server.addService(ProtoReflectionServiceV1.newInstance());
    server.addService(ProtoReflectionService.newInstance());
    engine.calls().timer().scheduleWithFixedDelay(this::refresh, 1, 1, TimeUnit.SECONDS);
  }

  /** Tells watchers of a change in readiness. */
  synchronized void refresh() {
    ServingStatus status = engine.isReady() ? ServingStatus.SERVING : ServingStatus.NOT_SERVING;
    NAMES.forEach(name -> health.setStatus(name, status));
  }

  private final class Refresher implements ServerInterceptor {
    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
        ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
      refresh();
      return next.startCall(call, headers);
    }
  }
}
