package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.store.ChunkPool.Chunk;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Copies flat vectors of one table column into their compact form. Safe across threads. It reuses
 * the previous dictionary where it can, because operators remember work per dictionary.
 */
final class ColumnEncoder {
  private static final int BYTE_CODES = 256;

  private final ChunkPool pool;

  /** Holds no reference, so it may be dead. */
  private volatile @Nullable StoredDictionary latest;

  /** A reference to a dictionary, and what each of a column's own codes is in it. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Coding(StoredDictionary dictionary, int[] mapping) {}

  ColumnEncoder(ChunkPool pool) {
    this.pool = pool;
  }

  static List<ColumnEncoder> forColumns(int count, ChunkPool pool) {
    return Stream.generate(() -> new ColumnEncoder(pool)).limit(count).toList();
  }

  /**
   * Encodes one or more rows.
   *
   * @param home see {@link ChunkPool#create}
   * @param scratch gives the working memory
   */
  StoredColumn encode(
      Vector flat,
      int rows,
      @Nullable DistinctSketch sketch,
      @Nullable ChunkFile home,
      MemoryAccount scratch) {
    Type type = flat.type();
    int nulls = flat.mayHaveNulls() ? Validity.countNulls(flat.validity(), rows) : 0;
    long fullBytes = (long) rows * type.maxWidth();
    if (type.kind().isView()) {
      try (DistinctStrings distinct = new DistinctStrings(flat, rows, scratch)) {
        if (distinct.assignCodes()) {
          ColumnSurvey survey = new ColumnSurvey(distinct.entries(), distinct.size(), sketch);
          ColumnSummary summary = survey.summary(nulls, fullBytes + distinct.outlineBytes());
          return coded(flat, rows, distinct, coding(distinct, survey, home), summary, home);
        }
      }
    }
    ColumnSurvey survey = new ColumnSurvey(flat, rows, sketch);
    ColumnSummary summary = survey.summary(nulls, fullBytes + survey.outlineBytes());
    return new StoredColumn(
        type, rows, survey.width(), plain(flat, rows, nulls, survey, home), null, summary);
  }

  private Chunk plain(
      Vector flat, int rows, int nulls, ColumnSurvey survey, @Nullable ChunkFile home) {
    boolean strings = flat.type().kind().isView();
    int width = survey.width();
    long fixedBytes = fixedBytes(rows, width, nulls);
    return pool.create(
        fixedBytes + survey.outlineBytes(),
        strings ? rows : 0,
        home,
        to -> {
          if (strings) {
            copyStrings(flat, rows, to, to + fixedBytes);
          } else {
            narrow(flat, rows, width, to);
          }
          copyValidity(flat, rows, width, nulls, to);
        });
  }

  private StoredColumn coded(
      Vector flat,
      int rows,
      DistinctStrings distinct,
      Coding coding,
      ColumnSummary summary,
      @Nullable ChunkFile home) {
    int width = coding.dictionary().size() <= BYTE_CODES ? 1 : 2;
    try {
      Chunk codes =
          pool.create(
              fixedBytes(rows, width, summary.nulls()),
              0,
              home,
              to -> {
                distinct.writeCodes(coding.mapping(), width, to);
                copyValidity(flat, rows, width, summary.nulls(), to);
              });
      return new StoredColumn(flat.type(), rows, width, codes, coding.dictionary(), summary);
    } catch (RuntimeException | Error e) {
      coding.dictionary().chunk().release();
      throw e;
    }
  }

  private Coding coding(DistinctStrings distinct, ColumnSurvey survey, @Nullable ChunkFile home) {
    StoredDictionary previous = latest;
    int[] mapping = previous == null ? null : tryReuse(previous, distinct);
    if (previous != null && mapping != null) {
      return new Coding(previous, mapping);
    }
    Vector entries = distinct.entries();
    StoredDictionary fresh =
        new StoredDictionary(
            entries.type(), plain(entries, distinct.size(), 0, survey, home), distinct.size());
    latest = fresh;
    return new Coding(fresh, IntStream.range(0, distinct.size()).toArray());
  }

  /** Takes a reference and returns the mapping, if the dictionary has every string and few more. */
  private static int @Nullable [] tryReuse(StoredDictionary candidate, DistinctStrings distinct) {
    int most = distinct.size() <= BYTE_CODES ? BYTE_CODES : 2 * distinct.size();
    if (candidate.size() < distinct.size() || candidate.size() > most) {
      return null;
    }
    Dictionary entries = candidate.pin();
    if (entries == null) {
      return null;
    }
    try {
      int[] mapping = distinct.codesIn(entries);
      return mapping != null && candidate.chunk().tryRetain() ? mapping : null;
    } finally {
      candidate.chunk().unpin();
    }
  }

  private static long fixedBytes(int rows, int width, long nulls) {
    return StoredColumn.validityOffset(rows, width) + (nulls == 0 ? 0 : Validity.bytes(rows));
  }

  private static void copyValidity(Vector flat, int rows, int width, long nulls, long chunk) {
    if (nulls > 0) {
      OffHeap.copy(
          flat.validity(), chunk + StoredColumn.validityOffset(rows, width), Validity.bytes(rows));
    }
  }

  private static void narrow(Vector flat, int rows, int width, long to) {
    long from = flat.values();
    int stride = flat.width();
    if (width == stride) {
      OffHeap.copy(from, to, (long) rows * width);
      return;
    }
    // Each word's top is overwritten by the next, and the last one's by the bitmap or by nothing.
    for (int i = 0; i < rows; i++) {
      OffHeap.putLong(to + (long) i * width, OffHeap.getLong(from + (long) i * stride));
    }
  }

  private static void copyStrings(Vector flat, int rows, long views, long bytes) {
    long next = bytes;
    for (int i = 0; i < rows; i++) {
      long view = views + (long) i * Views.WIDTH;
      if (flat.isNull(i)) {
        Views.set(view, 0, 0);
        continue;
      }
      Views.copy(flat.values() + (long) i * Views.WIDTH, view);
      int length = Views.length(view);
      if (length > Views.MAX_INLINE) {
        OffHeap.copy(Views.data(view), next, length);
        OffHeap.putLong(view + 8, next);
        next += length;
      }
    }
  }
}
