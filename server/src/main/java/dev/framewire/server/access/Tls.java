package dev.framewire.server.access;

import dev.framewire.server.base.Failure;
import io.grpc.util.AdvancedTlsX509KeyManager;
import io.grpc.util.AdvancedTlsX509TrustManager;
import io.grpc.util.CertificateUtils;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The server's certificate, and the authorities that it trusts for clients'. Thread-safe. */
public final class Tls {
  private static final Logger LOG = LoggerFactory.getLogger(Tls.class);

  /**
   * PEM files.
   *
   * @param clientAuthorities null if clients need no certificate
   */
  public record Paths(Path certificate, Path key, @Nullable Path clientAuthorities) {}

  private final Paths paths;
  private final AdvancedTlsX509KeyManager identity = new AdvancedTlsX509KeyManager();
  private final AdvancedTlsX509TrustManager trust;
  private byte[][] seen = {};

  /** Reads the files, and throws if they are invalid. */
  public Tls(Paths paths) {
    this.paths = paths;
    try {
      trust = AdvancedTlsX509TrustManager.newBuilder().build();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
    load();
  }

  public boolean isMutual() {
    return paths.clientAuthorities() != null;
  }

  /** A context that sees every reload. It requires a client's certificate if this is mutual. */
  public SslContextBuilder context() {
    SslContextBuilder builder = SslContextBuilder.forServer(identity).sslProvider(SslProvider.JDK);
    return isMutual() ? builder.trustManager(trust).clientAuth(ClientAuth.REQUIRE) : builder;
  }

  /** Reloads changed files for new connections. If they are invalid, the old ones stay. */
  public void reload() {
    try {
      if (load()) {
        LOG.info("the TLS files have changed, and are in use");
      }
    } catch (Failure e) {
      LOG.warn("the TLS files in use stay as they were: {}", e.getMessage());
    }
  }

  private synchronized boolean load() {
    Path authorities = paths.clientAuthorities();
    byte[][] files = {
      SecretFile.read("tls-cert", paths.certificate()),
      SecretFile.read("tls-key", paths.key()),
      authorities == null ? new byte[0] : SecretFile.read("tls-client-ca", authorities)
    };
    if (Arrays.deepEquals(files, seen)) {
      return false;
    }
    seen = files;
    X509Certificate[] chain = certificates("tls-cert", paths.certificate(), files[0]);
    try {
      PrivateKey key = PrivateKeys.read(files[1], chain[0].getPublicKey());
      if (authorities != null) {
        trust.updateTrustCredentials(certificates("tls-client-ca", authorities, files[2]));
      }
      identity.updateIdentityCredentials(chain, key);
    } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
      throw Failure.invalid("tls-key", paths.key(), "the certificate's key, but " + e.getMessage());
    }
    return true;
  }

  private static X509Certificate[] certificates(String flag, Path file, byte[] pem) {
    X509Certificate[] found;
    try {
      found = CertificateUtils.getX509Certificates(new ByteArrayInputStream(pem));
    } catch (GeneralSecurityException e) {
      found = new X509Certificate[0];
    }
    if (found.length == 0) {
      throw Failure.invalid(flag, file, "PEM certificates");
    }
    return found;
  }
}
