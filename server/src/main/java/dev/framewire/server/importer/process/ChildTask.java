package dev.framewire.server.importer.process;

import dev.framewire.server.importer.io.Budget;

/**
 * Work for an importer process, such as running a native parser. A task and its result are records
 * of the types that {@link RecordCodec} carries.
 */
public interface ChildTask<R> {
  Class<R> resultType();

  /** Runs in the importer process. A {@code Failure} is thrown again in the server. */
  R run(Budget budget);
}
