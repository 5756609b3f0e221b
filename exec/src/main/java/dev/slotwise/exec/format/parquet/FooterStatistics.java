package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.format.file.CurrentFile;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.format.file.Portion;
import dev.slotwise.exec.format.file.Portions;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.TableStatistics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.format.PageHeader;

/** Combines what a footer and some dictionary pages say of row groups into a file's statistics. */
final class FooterStatistics {
  /** The most row groups whose dictionaries are looked at, at one small read for each column. */
  private static final int SAMPLED_GROUPS = 4;

  private FooterStatistics() {}

  static TableStatistics of(Footer footer, boolean sampled) {
    Map<Chunk, Long> dictionarySizes = sampled ? sampleDictionaries(footer) : Map.of();
    return new TableStatistics(
        footer.groups().stream().mapToLong(RowGroup::rows).sum(),
        true,
        footer.columns().stream()
            .map(column -> combine(column, footer.groups(), dictionarySizes))
            .toList());
  }

  private static Map<Chunk, Long> sampleDictionaries(Footer footer) {
    Map<Chunk, Long> sizes = new HashMap<>();
    List<RowGroup> groups = footer.groups();
    int step = Math.max(1, (groups.size() + SAMPLED_GROUPS - 1) / SAMPLED_GROUPS);
    try (CurrentFile file = new CurrentFile()) {
      for (int i = 0; i < groups.size(); i += step) {
        for (Chunk chunk : groups.get(i).chunks().values()) {
          if (chunk.dictionaryOnly() && chunk.distinct() < 0) {
            sizes.put(chunk, dictionarySize(file.moveTo(footer.file()), chunk));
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
    } catch (FileFault fault) {
      // Reported if the column is read; a query of other columns need not fail.
      return -1;
    }
  }

  private static ColumnStatistics combine(
      Node column, List<RowGroup> groups, Map<Chunk, Long> dictionarySizes) {
    List<Portion> portions = new ArrayList<>();
    long uncounted = 0;
    for (RowGroup group : groups) {
      long bytes = group.rows() * column.type().maxWidth() + group.outlineBytes(column);
      ColumnStatistics known = new ColumnStatistics(null, null, -1, -1, bytes);
      if (column.isLeaf()) {
        Chunk chunk = group.chunk(column.leaves().get(0));
        long distinct = dictionarySizes.getOrDefault(chunk, chunk.distinct());
        uncounted += distinct <= 0 && !chunk.dictionaryOnly() && !chunk.isAllNull() ? 1 : 0;
        known =
            new ColumnStatistics(
                chunk.bounds().min(), chunk.bounds().max(), chunk.nulls(), distinct, bytes);
      }
      portions.add(new Portion(group.rows(), known));
    }
    // A writer gives up its dictionary where values are many, so the rest would be a biased sample.
    long filled = portions.stream().filter(portion -> !portion.isAllNull()).count();
    return Portions.combine(column.type(), portions, uncounted * 4 <= filled);
  }
}
