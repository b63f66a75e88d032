package dev.framewire.server.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.server.SlowGpu;
import dev.framewire.server.TestServer;
import dev.framewire.server.base.TenantLane;
import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.Egl;
import dev.framewire.server.gl.GlApi;
import dev.framewire.server.gl.GlThread;
import dev.framewire.server.gl.ShareGroup;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a pooled buffer may hold when its lease is handed out. */
class LeaseTest {
  private static final int SIZE = 100_000;

  private record Tenant(String tenant) implements TenantLane {}

  private static final Tenant ALICE = new Tenant("alice");
  private static final Tenant BOB = new Tenant("bob");

  private final SlowGpu gpu = new SlowGpu(1, 0, true);
  private final ShareGroup group = ShareGroup.open(Egl.select(List.of()).get(0), GlApi.AUTO, gpu);
  private final GlThread thread = new GlThread("test", group, () -> {});
  private final BufferPool packs = new BufferPool(thread, Buffer.Usage.PACK, 1 << 20);
  private final Buffer sevens =
      thread
          .submit(
              this,
              gl -> {
                Buffer buffer = Buffer.create(gl, Buffer.Usage.DEVICE, SIZE);
                buffer.write(0, ByteBuffer.allocateDirect(SIZE).put(0, filled(SIZE, 7)));
                return buffer;
              })
          .join();

  @AfterEach
  void close() {
    thread.close();
    group.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 7, 8, 9, 4071, 4072, 4073, 4080, 65536, SIZE})
  void aWholeReadOfAnySizeIsAccepted(int size) {
    try (Lease lease = read(ALICE, size, 0, size).join()) {
      assertThat(lease.bytes()).isEqualTo(ByteBuffer.wrap(filled(size, 7)));
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "0, 99992", "8, 99992"})
  void aReadThatTheDriverDropsOrCutsShortFails(int offset, int length) {
    read(ALICE, SIZE, 0, SIZE).join().close();
    assertThatThrownBy(read(ALICE, SIZE, offset, length)::join)
        .hasMessageContaining("did not carry out");
    TestServer.eventually(() -> assertThat(packs.leases()).isZero());
  }

  @Test
  void aPackBufferIsZeroedForAnotherTenant() {
    Buffer used;
    try (Lease lease = read(ALICE, SIZE, 0, SIZE).join()) {
      used = lease.buffer();
    }
    thread.fence(packs).join();
    byte[] beyond = new byte[SIZE - 70_000];
    try (Lease lease = read(BOB, 70_000, 0, 70_000).join()) {
      assertThat(lease.buffer()).isSameAs(used);
      used.map(SIZE).get(70_000, beyond);
    }
    assertThat(beyond).containsOnly(0);
  }

  @Test
  void anUnpackBufferIsZeroedForAnotherTenantOnly() {
    var pool = new BufferPool(thread, Buffer.Usage.UNPACK, 1 << 20);
    assertThat(overwrite(pool, ALICE)).containsOnly(0);
    assertThat(overwrite(pool, ALICE)).containsOnly(7);
    assertThat(overwrite(pool, BOB)).containsOnly(0);
    assertThat(overwrite(pool, "a lane with no tenant")).containsOnly(0);
    assertThat(overwrite(pool, "a lane with no tenant")).containsOnly(0);
  }

  @Test
  void anUnpackBufferIsNotReusedOnTheWordOfItsFenceAndReceipt() {
    var pool = new BufferPool(thread, Buffer.Usage.UNPACK, 1 << 20);
    Lease lease = pool.acquireMapped(ALICE, SIZE).join();
    int before = gpu.synchronizedMaps(lease.buffer());
    lease.unpackLater(staged -> staged.copyTo(0, sevens, 0, SIZE)).join();
    assertThat(gpu.synchronizedMaps(lease.buffer())).isGreaterThan(before);
  }

  @Test
  void aLateOutOfMemoryErrorFailsEveryPendingRead() {
    gpu.holdPacks(true);
    var pending = List.of(read(ALICE, 8, 0, 8), read(BOB, 8, 0, 8));
    gpu.failCommand();
    gpu.holdPacks(false);
    pending.forEach(read -> assertThatThrownBy(read::join).hasMessageContaining("out of memory"));
    read(ALICE, 8, 0, 8).join().close();
  }

  @Test
  void aGlErrorFailsOnlyTheReadsOfItsOwnTask() {
    gpu.holdPacks(true);
    var innocent = read(ALICE, 8, 0, 8);
    var fenced = new CompletableFuture<CompletableFuture<Lease>>();
    var task =
        thread.execute(
            BOB,
            gl -> {
              Lease lease = packs.acquire(gl, 4);
              fenced.complete(lease.pack(gl));
              sevens.copyTo(SIZE, sevens, 0, 4);
            });
    assertThatThrownBy(task::join).hasMessageContaining("GL error");
    gpu.holdPacks(false);
    assertThatThrownBy(fenced.join()::join).hasMessageContaining("internal error");
    innocent.join().close();
  }

  /** Leases {@code size} bytes, of which the device writes a range. Returns once that is issued. */
  private CompletableFuture<Lease> read(Object lane, int size, int offset, int length) {
    return thread
        .submit(
            lane,
            gl -> {
              Lease lease = packs.acquire(gl, size);
              sevens.copyTo(0, lease.buffer(), offset, length);
              return lease.pack(gl);
            })
        .join();
  }

  /** Returns what the buffer held before. */
  private static byte[] overwrite(BufferPool pool, Object lane) {
    byte[] old = new byte[SIZE];
    try (Lease lease = pool.acquireMapped(lane, SIZE).join()) {
      lease.bytes().get(old).put(0, filled(SIZE, 7));
    }
    return old;
  }

  private static byte[] filled(int size, int value) {
    byte[] bytes = new byte[size];
    Arrays.fill(bytes, (byte) value);
    return bytes;
  }
}
