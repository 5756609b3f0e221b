package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.store.ChunkPool.Chunk;
import dev.slotwise.exec.type.Type;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Builds a column of views: with a dictionary, until it turns out that one would not pay. */
final class StringColumnBuilder implements ColumnBuilder {
  private static final int ROWS_PER_ENTRY = 4;

  private final Type type;
  private final ColumnEncoder encoder;
  private final MemoryAccount account;
  private final StringCodes codes;
  private final StringList plain;
  private final Buffer validity;
  private boolean coding = true;
  private int rows;
  private int nulls;

  StringColumnBuilder(Type type, ColumnEncoder encoder, MemoryAccount account) {
    this.type = type;
    this.encoder = encoder;
    this.account = account;
    this.codes = new StringCodes(type, account);
    this.plain = new StringList(account);
    this.validity = new Buffer(account);
  }

  @Override
  public void append(Vector vector, Batch batch) {
    int[] positions = batch.positions();
    noteNulls(vector, positions, batch.count());
    if (coding && !codes.tryAppend(vector, positions, batch.count())) {
      stopCoding();
    }
    if (!coding) {
      plain.append(vector, positions, batch.count());
    }
    rows += batch.count();
  }

  private void noteNulls(Vector vector, int[] positions, int count) {
    long needed = Validity.bytes(rows + count);
    if (needed > validity.size()) {
      long kept = validity.size();
      validity.grow(2 * needed, kept);
      OffHeap.fill(validity.address() + kept, validity.size() - kept, (byte) -1);
    }
    for (int i = 0; vector.mayHaveNulls() && i < count; i++) {
      if (vector.isNull(positions[i])) {
        Validity.setNull(validity.address(), rows + i);
        nulls++;
      }
    }
  }

  private long bitmap() {
    return nulls == 0 ? 0 : validity.address();
  }

  private void stopCoding() {
    coding = false;
    appendAll(plain, codes.vector(bitmap()), rows);
    codes.clear();
  }

  private static void appendAll(StringList to, Vector all, int count) {
    for (int from = 0; from < count; from += Batch.CAPACITY) {
      to.append(all.slice(from), Batch.EMPTY.positions(), Math.min(Batch.CAPACITY, count - from));
    }
  }

  @Override
  public long flatBytes() {
    return (long) rows * Views.WIDTH + (coding ? codes.outlineBytes() : plain.outlineBytes());
  }

  @Override
  public StoredColumn build(@Nullable DistinctSketch sketch, @Nullable ChunkFile home) {
    int distinct = codes.distinct().size();
    if (coding && (distinct == 0 || distinct > rows / ROWS_PER_ENTRY)) {
      stopCoding();
    }
    StoredColumn column = coding ? buildCoded(sketch, home) : buildPlain(sketch, home);
    if (nulls > 0) {
      Validity.setAllValid(validity.address(), rows);
    }
    codes.clear();
    plain.clear();
    coding = true;
    rows = 0;
    nulls = 0;
    return column;
  }

  private StoredColumn buildPlain(@Nullable DistinctSketch sketch, @Nullable ChunkFile home) {
    long fixedBytes = StoredColumn.fixedBytes(rows, Views.WIDTH, nulls);
    ColumnSummary[] summary = new ColumnSummary[1];
    LongConsumer fill =
        to -> {
          plain.copyTo(to, to + fixedBytes);
          StoredColumn.copyValidity(bitmap(), rows, Views.WIDTH, to);
          Vector flat = Vector.flat(type, Views.WIDTH, to, bitmap());
          summary[0] = StringSurvey.of(flat, rows, sketch, nulls, flatBytes());
        };
    Chunk chunk = encoder.pool().create(fixedBytes + plain.outlineBytes(), rows, home, fill);
    return new StoredColumn(type, rows, Views.WIDTH, chunk, null, summary[0]);
  }

  private StoredColumn buildCoded(@Nullable DistinctSketch sketch, @Nullable ChunkFile home) {
    DistinctStrings distinct = codes.distinct();
    ColumnSummary summary =
        StringSurvey.of(distinct.entries(), distinct.size(), sketch, nulls, flatBytes());
    ColumnEncoder.Coding coding = encoder.coding(distinct, () -> newDictionary(distinct, home));
    int width = coding.codeWidth();
    LongConsumer fill =
        to -> {
          codes.write(coding.mapping(), width, to);
          StoredColumn.copyValidity(bitmap(), rows, width, to);
        };
    try {
      Chunk chunk =
          encoder.pool().create(StoredColumn.fixedBytes(rows, width, nulls), 0, home, fill);
      return new StoredColumn(type, rows, width, chunk, coding.dictionary(), summary);
    } catch (RuntimeException | Error e) {
      coding.dictionary().chunk().release();
      throw e;
    }
  }

  private StoredDictionary newDictionary(DistinctStrings distinct, @Nullable ChunkFile home) {
    int size = distinct.size();
    try (StringList entries = new StringList(account)) {
      appendAll(entries, distinct.entries(), size);
      long views = (long) size * Views.WIDTH;
      LongConsumer fill = to -> entries.copyTo(to, to + views);
      return new StoredDictionary(
          type, encoder.pool().create(views + entries.outlineBytes(), size, home, fill), size);
    }
  }

  @Override
  public void close() {
    codes.close();
    plain.close();
    validity.close();
  }
}
