package dev.framewire.bench;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/** Clocks, percentiles and a process's memory. */
final class Measure {
  /** Something to time. */
  interface Work {
    void run() throws Exception;
  }

  private Measure() {}

  static double seconds(Work work) throws Exception {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }

  /** The median time of some rounds, after others that warm up. */
  static double medianSeconds(int warmUps, int rounds, Work work) throws Exception {
    List<Double> times = new ArrayList<>();
    for (int i = 0; i < warmUps + rounds; i++) {
      times.add(seconds(work));
    }
    return median(times.subList(warmUps, times.size()));
  }

  static double median(Collection<Double> values) {
    return percentile(values, 50);
  }

  /** The median, or for two values their mean. */
  static double typical(List<Double> values) {
    return values.size() == 2 ? (values.get(0) + values.get(1)) / 2 : median(values);
  }

  /** The CPU time that a process has used so far. */
  static double cpuSeconds(ProcessHandle process) {
    return process.info().totalCpuDuration().orElseThrow().toNanos() / 1e9;
  }

  /** By nearest rank. */
  static double percentile(Collection<Double> values, int percent) {
    Spoiled.unless(!values.isEmpty(), "nothing was measured");
    List<Double> sorted = values.stream().sorted().toList();
    return sorted.get((sorted.size() * percent + 99) / 100 - 1);
  }

  static double residentMebibytes(ProcessHandle process) throws IOException {
    return status(process, "VmRSS:");
  }

  static double peakMebibytes(ProcessHandle process) throws IOException {
    return status(process, "VmHWM:");
  }

  /** What this process's live threads have allocated on the heap. */
  static long allocatedBytes() {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds()))
        .filter(bytes -> bytes > 0)
        .sum();
  }

  private static double status(ProcessHandle process, String field) throws IOException {
    return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
        .filter(line -> line.startsWith(field))
        .mapToDouble(line -> Long.parseLong(line.replaceAll("[^0-9]", "")) / 1024.0)
        .sum();
  }
}
