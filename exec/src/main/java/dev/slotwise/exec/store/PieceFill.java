package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.store.CachedTable.PieceColumn;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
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
  private final ScanReader source;
  private final List<Integer> indexes;
  private final List<PieceColumn> keys;
  private final List<ColumnBuilder> builders = new ArrayList<>();
  private int rows;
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
    this.source = source;
    this.indexes = indexes;
    this.keys = keys;
    for (PieceColumn key : keys) {
      Type type = table.fields().get(key.column()).type();
      builders.add(table.encoder(key.column()).newBuilder(type, account));
    }
  }

  /** Does some work and returns whether there is more. It ends early if the columns do not fit. */
  boolean step() {
    if (!decoded) {
      return decodeBatch();
    }
    table.put(keys.get(encoded), builders.get(encoded).build(null, null));
    return ++encoded < keys.size();
  }

  private boolean decodeBatch() {
    int count = source.advance();
    if (count <= 0) {
      decoded = count < 0;
      return !decoded || rows > 0;
    }
    Vector[] vectors = new Vector[indexes.size()];
    Arrays.setAll(vectors, i -> source.column(indexes.get(i), null, count));
    Batch batch = new Batch(vectors, count);
    long bytes = OVERHEAD * FlatSize.of(batch);
    if (rows + count > MOST_ROWS || !budget.makeRoom(bytes) || !budget.tryHold(bytes)) {
      return false;
    }
    held += bytes;
    for (int i = 0; i < vectors.length; i++) {
      builders.get(i).append(vectors[i], batch);
    }
    rows += count;
    return true;
  }

  @Override
  public void close() {
    keys.subList(encoded, keys.size()).forEach(key -> table.noteFailure(key, null));
    builders.forEach(ColumnBuilder::close);
    budget.letGo(held);
  }
}
