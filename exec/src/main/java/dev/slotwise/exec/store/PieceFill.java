package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.store.CachedTable.PieceColumn;
import dev.slotwise.exec.table.ScanReader;
import java.util.Arrays;
import java.util.List;

/** Decodes some columns of one piece of a file into the cache, a little at a time. */
final class PieceFill implements AutoCloseable {
  /** A column is encoded in one step, which must not hold a slot for long. */
  private static final int MOST_ROWS = 2 << 20;

  /** Buffers double as they grow, and the encoded copy comes on top. */
  private static final int OVERHEAD = 3;

  private final CachedTable table;
  private final CacheBudget budget;
  private final MemoryAccount account;
  private final ScanReader source;
  private final List<Integer> indexes;
  private final List<PieceColumn> keys;
  private final RowBuffer rows;
  private long held;
  private boolean decoded;
  private int encoded;

  /** Fills {@code keys} from the columns at {@code indexes} of a reader that has the piece open. */
  PieceFill(
      CachedTable table,
      CacheBudget budget,
      MemoryAccount account,
      ScanReader source,
      List<Integer> indexes,
      List<PieceColumn> keys) {
    this.table = table;
    this.budget = budget;
    this.account = account;
    this.source = source;
    this.indexes = indexes;
    this.keys = keys;
    this.rows =
        new RowBuffer(
            keys.stream().map(key -> table.fields().get(key.column()).type()).toList(), account);
  }

  /** Does some work and returns whether there is more. It ends early if the columns do not fit. */
  boolean step() {
    if (!decoded) {
      return decodeBatch();
    }
    PieceColumn key = keys.get(encoded);
    Vector flat = rows.vectors()[encoded];
    table.put(key, table.encoder(key.column()).encode(flat, rows.count(), null, null, account));
    return ++encoded < keys.size();
  }

  private boolean decodeBatch() {
    int count = source.advance();
    if (count <= 0) {
      decoded = count < 0;
      return !decoded || rows.count() > 0;
    }
    Vector[] vectors = new Vector[indexes.size()];
    Arrays.setAll(vectors, i -> source.column(indexes.get(i), null, count));
    Batch batch = new Batch(vectors, count);
    long bytes = OVERHEAD * FlatSize.of(batch);
    if (rows.count() + count > MOST_ROWS || !budget.makeRoom(bytes) || !budget.tryHold(bytes)) {
      return false;
    }
    held += bytes;
    rows.append(batch);
    return true;
  }

  @Override
  public void close() {
    keys.subList(encoded, keys.size()).forEach(key -> table.noteFailure(key, null));
    rows.close();
    budget.letGo(held);
  }
}
