package dev.framewire.server.gl;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuirkTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "zink Vulkan 1.4(llvmpipe (LLVM 19.1.7) (MESA_LLVMPIPE)) | 4.6 Mesa 25.0.7 | true | true",
        "zink (llvmpipe (LLVM 15.0.6, 256 bits)) | OpenGL ES 3.2 Mesa 22.3.6 | true | false",
        "llvmpipe (LLVM 19.1.7, 256 bits) | 4.5 (Core Profile) Mesa 25.0.7 | true | false",
        "zink Vulkan 1.3(AMD Radeon (RADV NAVI31)) | 4.6 Mesa 25.0.7 | false | false",
        "NVIDIA L4/PCIe/SSE2 | 4.3.0 NVIDIA 550.54 | false | false"
      })
  void aQuirkAffectsOnlyItsOwnDriver(String renderer, String version, boolean cpu, boolean crash) {
    assertThat(Quirk.RUNS_ON_CPU.affects(renderer, version)).isEqualTo(cpu);
    assertThat(Quirk.SMALL_BLOCK_UPLOAD_CRASH.affects(renderer, version)).isEqualTo(crash);
  }

  @Test
  void contextsWorkAtOnceUnlessTheDriverRaces() {
    try (var group = ShareGroup.open(Egl.select(List.of()).get(0), GlApi.GL, new Driver() {});
        var first = new GlThread("first", group, () -> {});
        var second = new GlThread("second", group, () -> {})) {
      boolean races = first.features().has(Quirk.CONTEXTS_RACE);
      second.features();

      boolean overlapped =
          first
              .submit(
                  this,
                  gl ->
                      second
                          .execute(this, other -> {})
                          .completeOnTimeout(false, races ? 300 : 60_000, TimeUnit.MILLISECONDS)
                          .join())
              .join();

      assertThat(overlapped).isEqualTo(!races);
    }
    assertThat(Quirk.CONTEXTS_RACE.affects("llvmpipe (LLVM 15.0.6)", "4.5 Mesa 22.3.6")).isTrue();
    assertThat(Quirk.CONTEXTS_RACE.affects("llvmpipe (LLVM 19.1.7)", "4.5 Mesa 25.0.7")).isFalse();
  }
}
