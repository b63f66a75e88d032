package dev.framewire.bench;

/** One workload and its baseline. */
interface Benchmark {
  /** Measures, and throws {@link Spoiled} if the work was not done right. */
  Result run(Site site) throws Exception;
}
