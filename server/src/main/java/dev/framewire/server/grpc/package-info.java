/** Carries the protocol over gRPC, with the standard health and reflection services. */
@NullMarked
package dev.framewire.server.grpc;

import org.jspecify.annotations.NullMarked;
