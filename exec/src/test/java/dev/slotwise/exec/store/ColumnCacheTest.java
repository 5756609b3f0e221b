package dev.slotwise.exec.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Block;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.spill.RandomColumns;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ColumnCacheTest {
  private static final int PIECES = 3;
  private static final int BATCHES = 5;
  private static final int BATCH_ROWS = 1001;
  private static final List<String> VALUES =
      IntStream.range(0, PIECES * BATCHES * BATCH_ROWS)
          .mapToObj(row -> row % 11 == 0 ? null : "a value of row " + row)
          .toList();

  private final MemoryArbiter arbiter = new MemoryArbiter(128 << 20);
  private final MemoryAccount account = arbiter.newAccount("test");
  private final ColumnCache cache = new ColumnCache(arbiter);
  private final CountingFile file = new CountingFile();

  @AfterEach
  void aChangedFileFreesItsOlderSelf() {
    cache.wrap(new CountingFile());
    assertThat(arbiter.usedBytes()).isZero();
    cache.close();
    arbiter.close();
  }

  /** Reads the table through the cache, and returns how many batches the file decoded. */
  private int read() {
    int before = file.decoded;
    assertThat(Rows.read(cache.wrap(file), 0, account)).isEqualTo(VALUES);
    return file.decoded - before;
  }

  @Test
  void aColumnIsKeptWhenItIsWantedAgain() {
    assertThat(cache.wrap(file)).isSameAs(cache.wrap(file));
    assertThat(read()).isEqualTo(PIECES * BATCHES);
    assertThat(cache.usedBytes()).isZero();
    assertThat(read()).isEqualTo(PIECES * BATCHES);
    assertThat(read()).isZero();
  }

  @Test
  void aQueryThatNeedsTheMemoryGetsIt() {
    read();
    read();
    account.allocate(112 << 20).close();
    assertThat(cache.usedBytes()).isZero();
    assertThat(List.of(read(), read(), read(), read())).containsExactly(15, 15, 15, 0);
  }

  @Test
  void nothingIsKeptWhileMemoryIsShort() {
    Block taken = account.allocate(80 << 20);
    read();
    read();
    read();
    assertThat(cache.usedBytes()).isZero();
    taken.close();
  }

  @Test
  void aFailedFillDoesNotFailTheQuery() {
    read();
    file.failAt = file.decoded + 2;
    read();
    assertThat(read()).isEqualTo(BATCHES);
  }

  private static final class CountingFile implements Table, Scan {
    int decoded;
    int failAt = -1;

    @Override
    public String name() {
      return "file";
    }

    @Override
    public List<Field> fields() {
      return List.of(new Field("text", Type.STRING, true));
    }

    @Override
    public TableStatistics statistics() {
      return new TableStatistics(
          VALUES.size(), true, List.of(new ColumnStatistics(null, null, -1, -1, -1)));
    }

    @Override
    public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
      return this;
    }

    @Override
    public int pieceCount() {
      return PIECES;
    }

    @Override
    public long pieceId(int piece) {
      return piece;
    }

    @Override
    public long readerBytes() {
      return 0;
    }

    @Override
    public ScanReader newReader(MemoryAccount account) {
      Arena arena = new Arena(account);
      return new ScanReader() {
        private int batch;
        private int end;

        @Override
        public void open(int piece) {
          batch = piece * BATCHES - 1;
          end = (piece + 1) * BATCHES;
        }

        @Override
        public int advance() {
          arena.reset();
          return ++batch < end ? BATCH_ROWS : -1;
        }

        @Override
        public Vector column(int index, int[] selection, int count) {
          if (++decoded == failAt) {
            throw new QueryException(SqlState.BAD_FILE, "injected");
          }
          return RandomColumns.vector(
              Type.STRING, VALUES.subList(batch * BATCH_ROWS, (batch + 1) * BATCH_ROWS), arena);
        }

        @Override
        public void close() {
          arena.close();
        }
      };
    }

    @Override
    public void close() {}
  }
}
