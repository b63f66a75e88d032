package dev.framewire.server.access;

import dev.framewire.server.source.SourceScope;

/**
 * Who a request has proved to be.
 *
 * @param tenant whose uploads and caches it uses; empty without a token
 * @param scope what it may read of the sources
 */
public record Identity(String tenant, SourceScope scope) {
  public static final Identity ANONYMOUS = new Identity("", SourceScope.ALL);
}
