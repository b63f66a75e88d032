package dev.framewire.client;

import static java.util.Objects.requireNonNull;

import dev.framewire.internal.PacketMarshaller;
import dev.framewire.internal.ViewOptions;
import dev.framewire.v1.GetCapabilitiesRequest;
import dev.framewire.v1.GetCapabilitiesResponse;
import dev.framewire.v1.RenderServiceGrpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.TlsChannelCredentials;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A connection to one Framewire server or a farm of them. It is thread-safe: make one, share it,
 * and close it at the end.
 *
 * <pre>{@code
 * try (var client = FramewireClient.connect("render.internal:7411")) {
 *   Scene chair = client.upload(Path.of("chair.glb"));
 *   chair.render(View.thumbnail(512)).writeTo(Path.of("chair.png"));
 * }
 * }</pre>
 *
 * <p>When a server is busy or lost, a call backs off, moves to another replica, and goes on where
 * it was. A call that fails throws a {@link FramewireException}.
 */
public final class FramewireClient implements AutoCloseable {
  private final Connection connection;
  private final @Nullable Duration timeout;

  private FramewireClient(Connection connection, @Nullable Duration timeout) {
    this.connection = connection;
    this.timeout = timeout;
  }

  /** Connects with the defaults of {@link #builder}. */
  public static FramewireClient connect(String addresses) {
    return builder(addresses).connect();
  }

  /**
   * Starts to set up a client.
   *
   * @param addresses {@code HOST:PORT}, or several with commas between. The port defaults to 7411.
   *     Every address that a name resolves to is a replica.
   * @throws IllegalArgumentException if an address is malformed
   */
  public static Builder builder(String addresses) {
    return new Builder(addresses);
  }

  /** Sends a model and its side files, unless the server has them, and checks that it loads. */
  public Scene upload(Path model) {
    Scene scene = open(model);
    scene.inspect();
    return scene;
  }

  /** As {@link #upload(Path)}, for a model or a zip in memory. The name hints at the format. */
  public Scene upload(String name, byte[] model) {
    Scene scene = open(name, Map.of(name, model));
    scene.inspect();
    return scene;
  }

  /** As {@link #upload(Path)}, without blocking. Cancelling the future cancels the upload. */
  public CompletableFuture<Scene> uploadAsync(Path model) {
    return connection.async(() -> upload(model));
  }

  /**
   * Reads a model but sends nothing yet: its files travel with its first call. That is the quickest
   * way to one picture, and lets you set the scene's options first.
   */
  public Scene open(Path model) {
    return new Scene(connection, new Model(SceneFiles.of(model), null), timeout);
  }

  /**
   * As {@link #open(Path)}, for files in memory, which are copied.
   *
   * @param root the name of the model among the files
   * @param files the model and its side files, by relative names with {@code /} as the separator
   */
  public Scene open(String root, Map<String, byte[]> files) {
    return new Scene(connection, new Model(SceneFiles.of(root, files), null), timeout);
  }

  /**
   * As {@link #open(Path)}, with side files from a loader in place of the model's folder.
   *
   * @param name the model's file name, which hints at its format
   */
  public Scene open(String name, Path model, SideFileLoader sideFiles) {
    return new Scene(
        connection,
        new Model(SceneFiles.of(name, model, requireNonNull(sideFiles)), null),
        timeout);
  }

  /**
   * A model or a scene file that lies in one of the server's sources. The client sends no file, and
   * each call shows the model as it is then.
   *
   * @param path {@code NAME/PATH}, where the operator has run {@code serve --source NAME=LOCATION}
   */
  public Scene openInSource(String path) {
    return new Scene(connection, new Model(SceneFiles.inSource(path), null), timeout);
  }

  /**
   * A scene with no model, which shows the background or the skybox. Add to it with {@link
   * Scene#withObjects}.
   */
  public Scene emptyScene() {
    return new Scene(connection, new Composition(List.of(), List.of()), timeout);
  }

  /** Asks one of the servers what it can do. */
  public Capabilities capabilities() {
    // gRPC holds back a unary call's headers until its message, and so never reports it ready.
    return connection.retry(
        PacketMarshaller.wrap(RenderServiceGrpc.getGetCapabilitiesMethod()).toBuilder()
            .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
            .build(),
        emptyScene().backoff(),
        call -> {
          call.send(GetCapabilitiesRequest.getDefaultInstance());
          call.halfClose();
          GetCapabilitiesResponse response = call.receiveMessage();
          call.finish();
          return new Capabilities(response);
        });
  }

  /** Cancels the calls that still run, and closes the connections. Frames stay usable. */
  @Override
  public void close() {
    connection.close();
  }

  static Duration positive(Duration timeout) {
    if (timeout.isNegative() || timeout.isZero()) {
      throw ViewOptions.invalid("timeout", timeout.toString(), "above zero");
    }
    return timeout;
  }

  /** The settings of a client. Not thread-safe. */
  public static final class Builder {
    private final String addresses;
    private final String target;
    private String token = Objects.requireNonNullElse(System.getenv("FRAMEWIRE_TOKEN"), "");
    private TlsChannelCredentials.@Nullable Builder tls;
    private @Nullable Duration timeout;
    private @Nullable Duration retryTimeout;

    private boolean compress;

    private Builder(String addresses) {
      this.addresses = addresses;
      target = AddressListResolver.target(addresses);
    }

    /** The bearer token, or "" for none. The default is the variable {@code FRAMEWIRE_TOKEN}. */
    public Builder token(String bearer) {
      token = requireNonNull(bearer);
      return this;
    }

    /** Uses TLS, and trusts the JVM's certificate authorities. The default is plain text. */
    public Builder tls() {
      credentials();
      return this;
    }

    /** Uses TLS, and trusts only the certificates in a PEM file. */
    public Builder tlsCa(Path certificates) {
      try {
        credentials().trustManager(pem(certificates));
      } catch (IOException e) {
        throw Errors.unreadable(certificates, e);
      }
      return this;
    }

    /** Uses mutual TLS, with a PEM certificate chain and its PEM PKCS #8 key. */
    public Builder tlsCert(Path chain, Path key) {
      try {
        credentials().keyManager(pem(chain), pem(key));
      } catch (IOException e) {
        throw Errors.unreadable(chain, e);
      }
      return this;
    }

    /**
     * Compresses messages with LZ4, both ways. That speeds up raw frames and texture writes on a
     * slow link, and costs time on a fast one. The default is off. A server of release 1.0 refuses
     * it.
     */
    public Builder compression(boolean on) {
      compress = on;
      return this;
    }

    /** The default for {@link Scene#withTimeout}. Without it, only the server's limits apply. */
    public Builder timeout(Duration limit) {
      timeout = positive(limit);
      return this;
    }

    /**
     * For how long a call that gets nowhere is tried again. Zero turns retries off. The default is
     * 30 seconds, or 60 for a DNS name, but one second until some server has answered, so that a
     * wrong address shows.
     */
    public Builder retryTimeout(Duration limit) {
      retryTimeout = limit.isZero() ? limit : positive(limit);
      return this;
    }

    /**
     * Makes the client, which connects in the background. If no server is there, the first call
     * says so.
     *
     * @throws IllegalArgumentException if the token, a certificate or the key is malformed
     */
    public FramewireClient connect() {
      String bearer = token.strip();
      for (int i = 0; i < bearer.length(); i++) {
        if (bearer.charAt(i) < ' ' || bearer.charAt(i) > '~') {
          throw new IllegalArgumentException(
              "the token has a character that is not printable ASCII");
        }
      }
      ManagedChannel channel =
          GrpcChannels.open(
              target, tls == null ? InsecureChannelCredentials.create() : tls.build(), compress);
      return new FramewireClient(
          new Connection(
              channel,
              addresses,
              bearer,
              new OutageTracker(retryTimeout, AddressListResolver.hasDnsName(target))),
          timeout);
    }

    private TlsChannelCredentials.Builder credentials() {
      if (tls == null) {
        tls = TlsChannelCredentials.newBuilder();
      }
      return tls;
    }

    private static InputStream pem(Path file) {
      try {
        return new ByteArrayInputStream(Files.readAllBytes(file));
      } catch (IOException e) {
        throw Errors.unreadable(file, e);
      }
    }
  }
}
