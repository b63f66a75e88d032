package dev.framewire.server.importer.usd;

import static dev.framewire.server.importer.usd.Stages.resource;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.importer.Fixtures;
import dev.framewire.server.importer.Importer;
import dev.framewire.server.importer.Jvm;
import dev.framewire.server.importer.Upload;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A bounded Jazzer run. {@code -Dframewire.fuzz.runs=N} makes it longer, with a new seed. */
class UsdFuzzTest {
  /** Anything but a valid scene or a {@link Failure} is a finding. */
  public static final class Target {
    private static final Importer IMPORTER =
        new Importer(Limits.DEFAULT.with(Limit.IMPORT_BYTES, 32 << 20).with(Limit.NODES, 2000));
    private static final byte[] IMAGE = Fixtures.png(0x808080ff);

    private Target() {}

    public static void fuzzerTestOneInput(byte[] input) {
      try {
        new Upload("m.usd", input).with("wood.png", IMAGE).load(IMPORTER, new Cancellation());
      } catch (Failure e) {
        if (e.reason() == Reason.INTERNAL) {
          throw e;
        }
      }
    }
  }

  @Test
  void theReaderSurvivesJazzer(@TempDir Path folder) throws Exception {
    Path corpus = Files.createDirectory(folder.resolve("corpus"));
    for (String seed : List.of("rich.usda", "rich-0.4.usdc", "rich-0.8.usdc")) {
      Files.write(corpus.resolve(seed), resource(seed));
    }
    Long runs = Long.getLong("framewire.fuzz.runs");
    ProcessBuilder jazzer =
        Jvm.command(
            "512m",
            "com.code_intelligence.jazzer.Jazzer",
            "--target_class=" + Target.class.getName(),
            "--instrumentation_includes=dev.framewire.server.importer.usd.**",
            "--instrumentation_excludes=dev.framewire.server.importer.usd.geometry.**",
            "--custom_hook_includes=dev.framewire.server.importer.usd.**",
            "-runs=" + (runs == null ? 500 : runs),
            "-seed=" + (runs == null ? 1 : 0),
            "-max_total_time=240",
            "-timeout=60",
            "-rss_limit_mb=0",
            corpus.toString());
    assertThat(Jvm.run(jazzer.directory(folder.toFile()))).contains("Done ");
  }
}
