package dev.framewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsageTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      rendr a.glb | did you mean render?
      render a.glb -o a.png --szie 8x8 | did you mean --size?
      render a.glb -o a.png --tonemapping=aces | did you mean --tone-mapping?
      inspect a.glb --sever x | did you mean --server?
      render a.glb | give -o OUT
      render -o a.png | either models or --jobs
      render a.glb --jobs j -o a.png | either models or --jobs
      render --jobs absent.jsonl | --jobs: absent.jsonl
      render a.glb -o a.bmp | output: a.bmp
      render a.glb b.glb -o a.png | a folder, for more than one
      render a.glb -o a.png --size 0x0 | --size: 0x0
      render a.glb -o a.png --orbit NaN,1 | --orbit: NaN,1
      render a.glb -o a.png --turntable 0 | --turntable: 0
      render a.glb -o a.png --shard 3/3 | --shard: 3/3
      render a.glb -o a.png --server a:b | server: a:b
      render a.glb -o a.png --server a:1 --gl-api es | embedded server
      render a.glb -o a.png --tls | need --server
      inspect | MODEL
      render a.glb -o a.png --shadow true | --shadow takes no value
      render a.glb -o a.png --quality 90 | --format-quality
      render https://example.com/a.glb -o a.png | download it first
      render a.glb -o https://example.com/a.png | no other URL
      render s3:// -o out | s3://BUCKET/
      render a.glb -o - --json | does not go with
      render a.glb b.glb -o - | a folder, for more than one
      sign shop/a.glb --size 0 | --size: 0
      sign shop/a.glb --url-key-file absent | cannot read absent
      """)
  void wrongUsageExitsWithTwoAndSaysWhy(String line, String message) {
    Run run = Run.of(List.of(line.split(" "))).assertExits(2);
    assertThat(run.err()).contains(message, "--help");
    assertThat(run.out()).isEmpty();
  }

  @Test
  void everyHelpHasAnExample() {
    assertThat(Run.of("--help").assertExits(0).out()).contains("Example");
    for (String command : Main.commandLine().getSubcommands().keySet()) {
      assertThat(Run.of(command, "--help").assertExits(0).out()).as(command).contains("Example");
    }
  }

  @Test
  void noCommandShowsTheUsage() {
    assertThat(Run.of().assertExits(2).err()).contains("render", "inspect");
  }

  @Test
  void theVersionAndCompletionArePrinted() {
    assertThat(Run.of("--version").assertExits(0).out()).startsWith("framewire ");
    assertThat(Run.of("completion").assertExits(0).out())
        .contains("--skip-existing", "\"neutral\" \"aces\"");
  }

  @Test
  void theManualNamesEveryFlag() throws IOException {
    String manual = Files.readString(Path.of(System.getProperty("framewire.root"), "docs/cli.md"));
    Main.commandLine()
        .getSubcommands()
        .get("render")
        .getCommandSpec()
        .options()
        .forEach(flag -> assertThat(manual).contains(flag.longestName()));
  }
}
