package dev.framewire.server.engine.cache;

import dev.framewire.server.asset.Digest;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gets files from the store or from the client. Its methods may block, on the call's thread. */
public interface FileSource {
  /** The bytes of all the files. */
  Map<Digest, ByteBuffer> fetch(Set<Digest> digests);

  /** The digests of those of the names that the client has. */
  Map<String, Digest> lookUp(List<String> names);
}
