package dev.slotwise.exec.spill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class BlockCodecTest {
  private final MemoryArbiter arbiter = new MemoryArbiter(64 << 20);
  private final MemoryAccount account = arbiter.newAccount("test");
  private final Arena arena = new Arena(account);
  private final Buffer out = new Buffer(account);

  @AfterEach
  void nothingLeaks() {
    arena.close();
    out.close();
    arbiter.close();
  }

  @Test
  void randomBlocksComeBack() {
    Random random = new Random(1);
    for (int round = 0; round < 200; round++) {
      int count = round % 10 == 0 ? Batch.CAPACITY : 1 + random.nextInt(round % 2 == 0 ? 3 : 300);
      List<Type> types = new ArrayList<>();
      List<List<?>> columns = new ArrayList<>();
      for (Type type : RandomColumns.TYPES) {
        List<Object> values = RandomColumns.values(type, count, random);
        for (int copies = random.nextInt(3); copies > 0; copies--) {
          types.add(type);
          columns.add(values);
        }
      }
      roundTrip(types, columns, count);
      arena.reset();
    }
  }

  @Test
  void regularIntegersShrink() {
    Random random = new Random(2);
    List<Long> series = LongStream.range(1L << 40, (1L << 40) + 4096).boxed().toList();
    List<Long> narrow = random.longs(4096, 1L << 50, (1L << 50) + (1 << 24)).boxed().toList();
    List<Long> extremes = List.of(Long.MIN_VALUE, Long.MAX_VALUE, 0L, Long.MIN_VALUE);
    assertThat(roundTrip(List.of(Type.INT64), List.of(series), 4096)).isLessThan(64);
    assertThat(roundTrip(List.of(Type.INT64, Type.INT64), List.of(narrow, narrow), 4096))
        .isLessThan(3 * 4096 + 64);
    roundTrip(List.of(Type.INT64), List.of(extremes), 4);
  }

  @Test
  void stringsAreCompressedOnlyInChunksWhereItPays() {
    Random random = new Random(3);
    List<ByteString> values = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      byte[] bytes = new byte[100_000];
      if (i % 2 == 1) {
        random.nextBytes(bytes);
      }
      values.add(new ByteString(bytes));
    }
    assertThat(roundTrip(List.of(Type.BYTES), List.of(values), 6)).isBetween(300_000, 550_000);
    assertThat(
            roundTrip(
                List.of(Type.STRING),
                List.of(Collections.nCopies(4096, "the same long value")),
                4096))
        .isLessThan(100);
  }

  @Test
  void everyDamagedByteIsNoticed() {
    Vector vector =
        RandomColumns.vector(Type.STRING, Arrays.asList("a", null, "a longer string"), arena);
    try (BlockCodec codec = new BlockCodec(List.of(Type.STRING), account)) {
      int length = codec.encode(new Vector[] {vector}, 3, out, 0);
      for (long at = out.address(); at < out.address() + length; at++) {
        byte good = OffHeap.getByte(at);
        OffHeap.putByte(at, (byte) (good ^ 4));
        assertThatThrownBy(() -> codec.decode(out.address(), length))
            .isInstanceOf(QueryException.class)
            .hasMessageContaining("checksum");
        OffHeap.putByte(at, good);
      }
    }
  }

  /** Writes the block twice, to see that growing the buffer keeps the first; returns its length. */
  private int roundTrip(List<Type> types, List<List<?>> columns, int count) {
    Vector[] vectors = new Vector[types.size()];
    Arrays.setAll(vectors, i -> RandomColumns.vector(types.get(i), columns.get(i), arena));
    out.close();
    try (BlockCodec codec = new BlockCodec(types, account);
        BlockCodec other = new BlockCodec(types, account)) {
      int first = codec.encode(vectors, count, out, 0);
      int second = codec.encode(vectors, count, out, first);
      assertThat(BlockCodec.blockLength(out.address() + first)).isEqualTo(second);
      Batch narrowed = codec.decode(out.address() + first, second);
      try (Buffer again = new Buffer(account)) {
        int third = other.encode(narrowed.columns(), count, again, 0);
        assertRows(other.decode(again.address(), third), columns, count);
      }
      assertRows(codec.decode(out.address(), first), columns, count);
      return first;
    }
  }

  private static void assertRows(Batch batch, List<List<?>> columns, int count) {
    assertThat(batch.count()).isEqualTo(count);
    for (int i = 0; i < columns.size(); i++) {
      assertThat(RandomColumns.read(batch.column(i), count)).isEqualTo(columns.get(i));
    }
  }
}
