package dev.framewire.server.grpc;

import com.google.protobuf.Message;
import dev.framewire.internal.PacketMarshaller;
import dev.framewire.server.access.Tokens;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.source.Sources;
import dev.framewire.server.wire.BlockingCall;
import dev.framewire.server.wire.Service;
import dev.framewire.v1.AssetServiceGrpc;
import dev.framewire.v1.RenderServiceGrpc;
import io.grpc.MethodDescriptor;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import java.util.Arrays;
import java.util.function.BiConsumer;

/** Binds the protocol's methods to their bodies. */
final class Services {
  private final Engine engine;
  private final Tokens tokens;
  private final Sources sources;

  Services(Engine engine, Sources sources, Tokens tokens) {
    this.engine = engine;
    this.tokens = tokens;
    this.sources = sources;
  }

  ServerServiceDefinition assets() {
    return define(
        AssetServiceGrpc.getServiceDescriptor(),
        bind(AssetServiceGrpc.getFindMissingMethod(), Call.Kind.FIND_MISSING, Service::findMissing),
        bind(AssetServiceGrpc.getUploadMethod(), Call.Kind.UPLOAD, Service::upload));
  }

  ServerServiceDefinition rendering() {
    return define(
        RenderServiceGrpc.getServiceDescriptor(),
        bind(
            RenderServiceGrpc.getGetCapabilitiesMethod(),
            Call.Kind.CAPABILITIES,
            Service::getCapabilities),
        bind(RenderServiceGrpc.getInspectMethod(), Call.Kind.INSPECT, Service::inspect),
        bind(RenderServiceGrpc.getRenderMethod(), Call.Kind.RENDER, Service::render),
        bind(RenderServiceGrpc.getOpenStreamMethod(), Call.Kind.STREAM, Service::openStream));
  }

  private <Q extends Message, R extends Message> ServerMethodDefinition<?, ?> bind(
      MethodDescriptor<Q, R> method, Call.Kind kind, BiConsumer<Service, BlockingCall<Q, R>> body) {
    return ServerMethodDefinition.create(
        PacketMarshaller.wrap(method),
        new CallBridge<>(
            engine.calls(),
            tokens,
            kind,
            (identity, messages) ->
                body.accept(new Service(engine, sources, identity.scope()), messages)));
  }

  /** The generated descriptor has the plain marshallers, but reflection needs its schema. */
  private static ServerServiceDefinition define(
      ServiceDescriptor generated, ServerMethodDefinition<?, ?>... methods) {
    ServiceDescriptor.Builder descriptor =
        ServiceDescriptor.newBuilder(generated.getName())
            .setSchemaDescriptor(generated.getSchemaDescriptor());
    Arrays.stream(methods).forEach(method -> descriptor.addMethod(method.getMethodDescriptor()));
    ServerServiceDefinition.Builder definition =
        ServerServiceDefinition.builder(descriptor.build());
    Arrays.stream(methods).forEach(definition::addMethod);
    return definition.build();
  }
}
