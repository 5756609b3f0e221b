package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the builders of one table column share. Safe across threads. It has them reuse the previous
 * dictionary where they can, because operators remember work per dictionary.
 */
final class ColumnEncoder {
  private static final int BYTE_CODES = 256;

  private final ChunkPool pool;

  /** Holds no reference, so it may be dead. */
  private volatile @Nullable StoredDictionary latest;

  /** A reference to a dictionary, and what each of a column's own codes is in it. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Coding(StoredDictionary dictionary, int[] mapping) {
    int codeWidth() {
      return dictionary.size() <= BYTE_CODES ? 1 : 2;
    }
  }

  ColumnEncoder(ChunkPool pool) {
    this.pool = pool;
  }

  static List<ColumnEncoder> forColumns(int count, ChunkPool pool) {
    return Stream.generate(() -> new ColumnEncoder(pool)).limit(count).toList();
  }

  ChunkPool pool() {
    return pool;
  }

  /** A builder that takes its working memory from {@code account}. */
  ColumnBuilder newBuilder(Type type, MemoryAccount account) {
    return type.kind().isView()
        ? new StringColumnBuilder(type, this, account)
        : new NumberColumnBuilder(type, pool, account);
  }

  /** {@code own} makes a dictionary of exactly these strings. */
  Coding coding(DistinctStrings distinct, Supplier<StoredDictionary> own) {
    StoredDictionary previous = latest;
    int[] mapping = previous == null ? null : tryReuse(previous, distinct);
    if (previous != null && mapping != null) {
      return new Coding(previous, mapping);
    }
    StoredDictionary fresh = own.get();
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
}
