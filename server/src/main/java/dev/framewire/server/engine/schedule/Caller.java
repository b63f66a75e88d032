package dev.framewire.server.engine.schedule;

/**
 * Who makes a call.
 *
 * @param tenant whose assets and caches it uses; empty if the server has no tokens. Not a secret.
 * @param host the peer's address
 * @param connection equal for the calls of one connection
 */
public record Caller(String tenant, String host, Object connection) {
  /** The server's own checks. */
  public static final Caller SELF = new Caller("self", "", "self");

  /** The unit of fair sharing: the tenant, or the peer's address on a server without tokens. */
  String fairnessKey() {
    return tenant.isEmpty() ? host : tenant;
  }
}
