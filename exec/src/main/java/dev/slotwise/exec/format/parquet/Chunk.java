package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.table.ColumnRange;
import java.util.List;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageEncodingStats;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Statistics;
import org.jspecify.annotations.Nullable;

/**
 * One column of one row group, as the footer describes it. An unknown count is -1.
 *
 * @param rows the rows; inside a list, the elements and the places of missing ones
 * @param dictionaryBytes the stored size of the dictionary page, or 0 if the footer shows none
 * @param dictionaryOnly whether every data page is known to hold dictionary codes
 */
record Chunk(
    CompressionCodec codec,
    long start,
    long end,
    long rows,
    long uncompressedBytes,
    long dictionaryBytes,
    long dataPages,
    boolean dictionaryOnly,
    long nulls,
    long distinct,
    Bounds bounds) {

  /** Early writers left the dictionary page's header out of a chunk's size. */
  private static final int UNCOUNTED_HEADER = 64;

  private static final int MAGIC_BYTES = 4;

  static Chunk of(
      ColumnMetaData meta, ParquetColumn column, long groupRows, long dataEnd, Bounds bounds) {
    long data = meta.getData_page_offset();
    long dictionary = meta.getDictionary_page_offset();
    long start = dictionary >= MAGIC_BYTES && (dictionary < data || data == 0) ? dictionary : data;
    long size = meta.getTotal_compressed_size();
    if (start < MAGIC_BYTES || size < 0 || size > dataEnd - start) {
      throw FileFault.damaged("column '" + column.name() + "' lies outside the file");
    }
    long rows = meta.getNum_values();
    if ((rows != groupRows && column.maxRepetition() == 0)
        || !meta.getType().name().equals(column.physical().name())) {
      throw FileFault.damaged("column '" + column.name() + "' does not match its row group");
    }
    Statistics statistics = meta.isSetStatistics() ? meta.getStatistics() : new Statistics();
    long nulls = statistics.isSetNull_count() ? statistics.getNull_count() : -1;
    long distinct = statistics.getDistinct_count();
    long pages = 0;
    long codedPages = 0;
    for (PageEncodingStats kind :
        meta.isSetEncoding_stats() ? meta.getEncoding_stats() : List.<PageEncodingStats>of()) {
      if (kind.page_type == PageType.DATA_PAGE || kind.page_type == PageType.DATA_PAGE_V2) {
        pages += kind.count;
        codedPages += isCoded(kind.encoding) ? kind.count : 0;
      }
    }
    boolean dictionaryOnly =
        pages > 0
            ? codedPages == pages
            : meta.getEncodings().contains(Encoding.PLAIN_DICTIONARY)
                && !meta.getEncodings().contains(Encoding.PLAIN);
    return new Chunk(
        meta.getCodec(),
        start,
        Math.min(dataEnd, start + size + UNCOUNTED_HEADER),
        rows,
        Math.max(0, Math.min(Footer.MOST_ROWS, meta.getTotal_uncompressed_size())),
        Math.max(0, Math.min(size, data - start)),
        pages > 0 ? pages : -1,
        dictionaryOnly,
        column.maxDefinition() == 0 ? 0 : nulls >= 0 && nulls <= rows ? nulls : -1,
        distinct > 0 && distinct <= rows ? distinct : -1,
        bounds);
  }

  static boolean isCoded(@Nullable Encoding encoding) {
    return encoding == Encoding.PLAIN_DICTIONARY || encoding == Encoding.RLE_DICTIONARY;
  }

  boolean isAllNull() {
    return nulls == rows;
  }

  boolean mayMatch(ColumnRange range) {
    return !isAllNull() && range.overlaps(bounds.min(), bounds.max());
  }
}
