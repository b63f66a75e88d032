package dev.framewire.server;

import static dev.framewire.server.RawRender.job;
import static dev.framewire.server.RawRender.raw;
import static dev.framewire.server.TestServer.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.client.FramewireClient;
import dev.framewire.client.FramewireException;
import dev.framewire.server.access.Tls;
import dev.framewire.server.engine.schedule.Calls;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.pkitesting.CertificateBuilder;
import io.netty.pkitesting.X509Bundle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.function.Function;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.MDC;

/** Tokens, tenants and TLS. */
class AccessTest {
  private static final byte[] MODEL = TestModels.poster(TestModels.noise(8, 8, 1));

  @TempDir Path folder;

  @Test
  void eachTokenIsATenantAndTheFileIsReadAgain() throws Exception {
    Path tokens =
        Files.writeString(folder.resolve("tokens"), "\uFEFF# farm\r\nalpha\r\n\r\n  beta \r\n");
    try (var server = new TestServer(ServerOptions.standalone().tokenFile(tokens))) {
      Function<String, String> uploaded =
          token ->
              new RawRender(server.channel(token))
                  .send(job(MODEL, raw(8, 8), 1))
                  .halfClose()
                  .reason();
      assertThat(
              new RawRender(server.channel("alpha"))
                  .file(MODEL)
                  .send(job(MODEL, raw(8, 8), 1))
                  .frames())
          .hasSize(1);

      assertThat(uploaded.apply("alpha")).isEqualTo("OK");
      assertThat(uploaded.apply("beta")).isEqualTo("ASSET_MISSING");
      assertThat(uploaded.apply("")).isEqualTo("UNAUTHENTICATED");
      assertThat(uploaded.apply("# farm")).isEqualTo("UNAUTHENTICATED");

      Files.writeString(tokens, "gamma\n");
      eventually(() -> assertThat(uploaded.apply("gamma")).isEqualTo("ASSET_MISSING"));
      assertThat(uploaded.apply("alpha")).isEqualTo("UNAUTHENTICATED");
    }
  }

  @Test
  void anEmbeddedServerIsClosedToOtherProcesses() throws Exception {
    try (var server = new TestServer()) {
      assertThat(new RawRender(server.channel("")).halfClose().reason())
          .isEqualTo("UNAUTHENTICATED");
    }
  }

  @Test
  void aSetUpThatWouldLetEveryoneInIsRefused() throws IOException {
    assertThatThrownBy(() -> FramewireServer.start(ServerOptions.standalone().bind("0.0.0.0")))
        .hasMessageContaining("--allow-anonymous");
    Path empty = Files.writeString(folder.resolve("tokens"), "\n");
    assertThatThrownBy(() -> FramewireServer.start(ServerOptions.standalone().tokenFile(empty)))
        .hasMessageContaining("at least one token");
  }

  @Test
  void mutualTlsTakesUpARenewedCertificate() throws Exception {
    X509Bundle oldCa = authority("old");
    X509Bundle newCa = authority("new");
    var paths =
        new Tls.Paths(
            folder.resolve("server.crt"), folder.resolve("server.key"), folder.resolve("old.crt"));
    issue("server", oldCa);
    issue("client", oldCa);
    issue("stranger", newCa);
    try (var server = new TestServer(ServerOptions.standalone().tls(paths))) {
      assertThat(connects(server, "old", "client")).isTrue();
      assertThat(connects(server, "old", "stranger")).isFalse();
      assertThat(connects(server, "old", null)).isFalse();
      assertThat(connects(server, "new", "client")).isFalse();

      issue("server", newCa);
      eventually(() -> assertThat(connects(server, "new", "client")).isTrue());
    }
  }

  @ParameterizedTest
  @CsvSource({"rsa2048, RSA", "ecp256, EC"})
  void keysInTheOlderFormatsAreRead(CertificateBuilder.Algorithm algorithm, String kind)
      throws Exception {
    X509Bundle bundle =
        new CertificateBuilder()
            .subject("CN=a")
            .algorithm(algorithm)
            .setIsCertificateAuthority(true)
            .buildSelfSigned();
    byte[] pkcs8 = bundle.getKeyPair().getPrivate().getEncoded();
    // What follows the version, the algorithm and the octet string's header.
    byte[] bare = Arrays.copyOfRange(pkcs8, kind.equals("RSA") ? 26 : 28, pkcs8.length);
    String pem =
        "-----BEGIN %1$s PRIVATE KEY-----\n%2$s\n-----END %1$s PRIVATE KEY-----\n"
            .formatted(kind, Base64.getMimeEncoder().encodeToString(bare));
    Path key = Files.writeString(folder.resolve("key"), pem);
    Path certificate = Files.writeString(folder.resolve("crt"), bundle.getCertificatePathPEM());
    assertThat(new Tls(new Tls.Paths(certificate, key, null)).context().build().isServer())
        .isTrue();

    authority("other");
    assertThatThrownBy(() -> new Tls(new Tls.Paths(folder.resolve("other.crt"), key, null)))
        .hasMessageStartingWith("tls-key");
  }

  @Test
  void aLogLineCarriesTheRequestIdAndCannotBeForged() {
    var record = new LogRecord(Level.INFO, "a\nb \"c\"");
    MDC.put("request", Calls.requestId("job-7"));
    try {
      assertThat(Logging.text(record)).endsWith(" INFO [job-7] a b \"c\"");
      assertThat(Logging.json(record))
          .endsWith("\"message\":\"a\\nb \\\"c\\\"\",\"request_id\":\"job-7\"}");
    } finally {
      MDC.clear();
    }
    assertThat(Calls.requestId("x\ny")).matches("[0-9a-f]{16}");
  }

  @Test
  void aClientThatLeavesIsNotWorthAWarning() {
    var record = new LogRecord(Level.WARNING, "Stream Error");

    record.setThrown(Http2Exception.streamError(3, Http2Error.STREAM_CLOSED, "closed"));
    assertThat(Logging.isPartingClient(record)).isTrue();

    record.setThrown(Http2Exception.streamError(3, Http2Error.PROTOCOL_ERROR, "bad"));
    assertThat(Logging.isPartingClient(record)).isFalse();
  }

  private X509Bundle authority(String name) throws Exception {
    X509Bundle ca =
        new CertificateBuilder()
            .subject("CN=" + name)
            .setIsCertificateAuthority(true)
            .buildSelfSigned();
    Files.writeString(folder.resolve(name + ".crt"), ca.getCertificatePEM());
    return ca;
  }

  private void issue(String name, X509Bundle ca) throws Exception {
    X509Bundle leaf =
        new CertificateBuilder()
            .subject("CN=" + name)
            .addSanIpAddress("127.0.0.1")
            .buildIssuedBy(ca);
    Files.writeString(folder.resolve(name + ".crt"), leaf.getCertificatePEM());
    Files.writeString(folder.resolve(name + ".key"), leaf.getPrivateKeyPEM());
  }

  private boolean connects(TestServer server, String trusted, String identity) {
    var builder =
        server.builder().retryTimeout(Duration.ZERO).tlsCa(folder.resolve(trusted + ".crt"));
    if (identity != null) {
      builder.tlsCert(folder.resolve(identity + ".crt"), folder.resolve(identity + ".key"));
    }
    try (FramewireClient client = builder.connect()) {
      return client.capabilities() != null;
    } catch (FramewireException e) {
      return false;
    }
  }
}
