package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.parquet.format.PageHeader;
import org.jspecify.annotations.Nullable;

/** Combines what footers and dictionary pages say of row groups into statistics of a table. */
final class FooterStatistics {
  /** The most row groups whose dictionaries are looked at, at one small read for each column. */
  private static final int SAMPLED_GROUPS = 4;

  /** A chunk and the number of distinct values in it. */
  private record Counted(Chunk chunk, long distinct) {}

  private FooterStatistics() {}

  static TableStatistics of(List<ParquetColumn> columns, List<RowGroup> groups) {
    long rows = groups.stream().mapToLong(RowGroup::rows).sum();
    Map<Chunk, Long> dictionarySizes = sampleDictionaries(groups);
    List<ColumnStatistics> result = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      int index = i;
      result.add(
          columns.get(i).refusal() != null
              ? new ColumnStatistics(null, null, -1, -1, 0)
              : combine(
                  columns.get(i).type(),
                  groups.stream().map(group -> group.chunk(index)).toList(),
                  dictionarySizes));
    }
    return new TableStatistics(rows, true, List.copyOf(result));
  }

  private static Map<Chunk, Long> sampleDictionaries(List<RowGroup> groups) {
    Map<Chunk, Long> sizes = new HashMap<>();
    int step = Math.max(1, (groups.size() + SAMPLED_GROUPS - 1) / SAMPLED_GROUPS);
    for (int i = 0; i < groups.size(); i += step) {
      RowGroup group = groups.get(i);
      try (OpenFile in = group.file().open()) {
        for (var entry : group.chunks().entrySet()) {
          Chunk chunk = entry.getValue();
          if (chunk.dictionaryOnly() && chunk.distinct() < 0) {
            sizes.put(chunk, dictionarySize(in, chunk));
          }
        }
      }
    }
    return sizes;
  }

  private static long dictionarySize(OpenFile in, Chunk chunk) {
    try {
      PageHeader header = Page.read(in, chunk.start(), chunk).header();
      return header.isSetDictionary_page_header()
          ? Math.min(chunk.rows(), header.getDictionary_page_header().getNum_values())
          : -1;
    } catch (ParquetFault fault) {
      // Reported if the column is read; a query of other columns need not fail.
      return -1;
    }
  }

  private static ColumnStatistics combine(
      Type type, List<Chunk> chunks, Map<Chunk, Long> dictionarySizes) {
    long nulls = 0;
    long bytes = 0;
    List<Chunk> filled = new ArrayList<>();
    List<Counted> counted = new ArrayList<>();
    long uncounted = 0;
    for (Chunk chunk : chunks) {
      nulls = nulls < 0 || chunk.nulls() < 0 ? -1 : nulls + chunk.nulls();
      bytes += chunk.rows() * type.maxWidth();
      if (type.kind().isView() && !chunk.dictionaryOnly()) {
        bytes += chunk.uncompressedBytes();
      }
      if (!chunk.isAllNull()) {
        filled.add(chunk);
        long distinct = dictionarySizes.getOrDefault(chunk, chunk.distinct());
        if (distinct > 0) {
          counted.add(new Counted(chunk, distinct));
        } else if (!chunk.dictionaryOnly()) {
          uncounted++;
        }
      }
    }
    Object min = extreme(filled, Bounds::min, -1);
    Object max = extreme(filled, Bounds::max, 1);
    // A writer gives up its dictionary where values are many, so the rest would be a biased sample.
    boolean measured = !counted.isEmpty() && uncounted * 4 <= filled.size();
    long distinct = measured ? distinct(type, filled, counted, span(type, min, max)) : -1;
    return new ColumnStatistics(min, max, nulls, distinct, bytes);
  }

  private static @Nullable Object extreme(
      List<Chunk> chunks, Function<Bounds, @Nullable Object> side, int sign) {
    Object extreme = null;
    for (Chunk chunk : chunks) {
      Object bound = side.apply(chunk.bounds());
      if (bound == null) {
        return null;
      } else if (extreme == null || Integer.signum(Values.compare(bound, extreme)) == sign) {
        extreme = bound;
      }
    }
    return extreme;
  }

  /**
   * Chunks that cover the same range are taken to draw from the same values, and chunks side by
   * side from different ones. The estimate lies between the largest count and the sum of all.
   */
  private static long distinct(Type type, List<Chunk> all, List<Counted> counted, double span) {
    double largest = counted.stream().mapToLong(Counted::distinct).max().orElseThrow();
    double mean = counted.stream().mapToLong(Counted::distinct).average().orElseThrow();
    double sum = mean * all.size();
    double estimate = sum;
    if (!ascend(all)) {
      double meanSpan =
          all.stream()
              .mapToDouble(chunk -> span(type, chunk.bounds().min(), chunk.bounds().max()))
              .average()
              .orElseThrow();
      double sideBySide = Double.isFinite(span / meanSpan) ? span / meanSpan : 1;
      double drawnFrom =
          counted.stream().mapToDouble(c -> population(c, sum)).average().orElseThrow();
      estimate = Math.min(sum, drawnFrom * sideBySide);
    }
    if (type.kind().isInteger() && Double.isFinite(span)) {
      estimate = Math.min(estimate, span);
    }
    return Math.round(Math.max(largest, estimate));
  }

  /** Whether each chunk lies above the one before, sharing at most its first value with it. */
  private static boolean ascend(List<Chunk> chunks) {
    for (int i = 1; i < chunks.size(); i++) {
      Object before = chunks.get(i - 1).bounds().max();
      Object min = chunks.get(i).bounds().min();
      Object max = chunks.get(i).bounds().max();
      if (before == null || min == null || max == null) {
        return false;
      } else if (Values.compare(before, min) > 0 || Values.compare(before, max) == 0) {
        return false;
      }
    }
    return true;
  }

  /** How many equally likely values, up to {@code most}, would show as many as a chunk has. */
  private static double population(Counted counted, double most) {
    double draws = (double) (counted.chunk().rows() - Math.max(0, counted.chunk().nulls()));
    double low = (double) counted.distinct();
    double high = Math.max(low, most);
    for (int i = 0; i < 40 && high - low > 0.25; i++) {
      double middle = (low + high) / 2;
      if (-middle * Math.expm1(-draws / middle) < (double) counted.distinct()) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The width of a range, in possible values for an integer kind; NaN if it has none. */
  private static double span(Type type, @Nullable Object min, @Nullable Object max) {
    if (min == null || max == null || type.kind().isView()) {
      return Double.NaN;
    } else if (min instanceof Double low) {
      return (Double) max - low;
    } else if (min instanceof BigDecimal low) {
      return ((BigDecimal) max).subtract(low).unscaledValue().doubleValue() + 1;
    }
    return (double) Values.unbox(type, max) - (double) Values.unbox(type, min) + 1;
  }
}
