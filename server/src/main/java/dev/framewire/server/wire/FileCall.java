package dev.framewire.server.wire;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import dev.framewire.internal.Packet;
import dev.framewire.server.asset.AssetStore;
import dev.framewire.server.base.Failure;
import dev.framewire.v1.FileNames;
import dev.framewire.v1.Missing;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads the messages of Upload, Inspect or Render: at most one request, with files before and after
 * it. Each message holds just one field. The call's thread uses it.
 */
final class FileCall<Q extends Message> implements AutoCloseable {
  private final BlockingCall<Q, ?> messages;
  private final FileExchange files;
  private @Nullable Object request;

  <R> FileCall(AssetStore store, BlockingCall<Q, R> messages, Function<Missing, R> question) {
    this.messages = messages;
    files =
        new FileExchange(
            store,
            messages.call(),
            missing -> messages.send(question.apply(missing)),
            this::readMore);
    messages.readWhileSending(this::take);
  }

  FileExchange files() {
    return files;
  }

  /** Receives up to the request, whose field has this name. */
  <T> T request(String field, Class<T> type) {
    while (request == null) {
      if (!readMore()) {
        throw Failure.invalid(field, "none", "one before the client closes its side");
      }
    }
    return type.cast(request);
  }

  /** Receives one packet. Returns false if the client has closed its side. */
  boolean readMore() {
    Packet<Q> packet = messages.receive();
    if (packet != null) {
      take(packet);
    }
    return packet != null;
  }

  @Override
  public void close() {
    files.close();
  }

  private void take(Packet<Q> packet) {
    if (packet instanceof Packet.Data<Q> data) {
      files.data(data.chunk());
      return;
    }
    Map<FieldDescriptor, Object> fields = ((Packet.Message<Q>) packet).message().getAllFields();
    if (fields.isEmpty()) {
      throw Failure.invalid("kind", "none", "a field that this server knows");
    }
    Map.Entry<FieldDescriptor, Object> field = fields.entrySet().iterator().next();
    if (field.getValue() instanceof dev.framewire.v1.Digest digest) {
      files.file(digest);
    } else if (field.getValue() instanceof FileNames names) {
      files.names(names);
    } else if (request == null) {
      request = field.getValue();
    } else {
      throw Failure.invalid(field.getKey().getName(), "a second one", "one to a call");
    }
  }
}
