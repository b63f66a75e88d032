package dev.framewire.server.importer;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Set;

/**
 * The bytes that an import may read. Buffers are direct, shared and read-only.
 *
 * @param root a key of {@code files}
 * @param files by relative name; references are resolved against the folder of the file that has
 *     them
 * @param absent names that the client was asked for and does not have
 * @param complete true if the client has nothing more, so that asking is useless
 */
public record ModelFiles(
    String root, Map<String, ByteBuffer> files, Set<String> absent, boolean complete) {}
