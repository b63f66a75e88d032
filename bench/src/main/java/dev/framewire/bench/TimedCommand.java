package dev.framewire.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a whole command has cost, by GNU time. */
record TimedCommand(double seconds, double cpuSeconds, double peakMebibytes) {
  static TimedCommand run(Site site, ProcessBuilder command) throws Exception {
    Path report = site.scratch().resolve("time");
    Path log = site.scratch().resolve("command.log");
    List<String> timed =
        new ArrayList<>(List.of("/usr/bin/time", "-f", "%U %S %M", "-o", report.toString()));
    timed.addAll(command.command());
    var builder = new ProcessBuilder(timed).redirectErrorStream(true).redirectOutput(log.toFile());
    double seconds =
        Measure.seconds(
            () -> {
              if (builder.start().waitFor() != 0) {
                throw new Spoiled(command.command() + " has failed: " + Files.readString(log));
              }
            });
    double[] figures =
        Arrays.stream(Files.readString(report).strip().split(" "))
            .mapToDouble(Double::parseDouble)
            .toArray();
    return new TimedCommand(seconds, figures[0] + figures[1], figures[2] / 1024);
  }
}
