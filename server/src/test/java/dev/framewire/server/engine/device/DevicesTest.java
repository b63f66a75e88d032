package dev.framewire.server.engine.device;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DevicesTest {
  @ParameterizedTest
  @CsvSource({"cpu0 gpu1 gpu2, gpu1 gpu2", "gpu0 cpu1, gpu0", "cpu0 cpu1, cpu0"})
  void aDeviceThatProvesToBeSoftwareIsOnlyALastResort(String opened, String kept) {
    assertThat(Devices.worthKeeping(List.of(opened.split(" ")), name -> name.startsWith("gpu")))
        .containsExactly(kept.split(" "));
  }
}
