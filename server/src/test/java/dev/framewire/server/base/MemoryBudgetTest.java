package dev.framewire.server.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MemoryBudgetTest {
  @ParameterizedTest
  @CsvSource({"1024, 307", "2048, 614", "12288, 3686", "12288, 8192", "1048576, 314572"})
  void theHeapAndAllSharesLeaveRoomUnderTheLimit(long limitMiB, long heapMiB) {
    long shares =
        Arrays.stream(MemoryBudget.values())
            .mapToLong(budget -> budget.share(limitMiB << 20, heapMiB << 20))
            .sum();
    assertThat(limitMiB - heapMiB - (shares >> 20)).isBetween(384L, 385L);
  }
}
