package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.table.Table;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageEncodingStats;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.Util;

/** Writes a file of one column page by page, for layouts that DuckDB does not write. */
final class PageFile {
  private static final byte[] MAGIC = Footer.MAGIC.getBytes(StandardCharsets.US_ASCII);

  final SchemaElement element = new SchemaElement("v");
  final Statistics statistics = new Statistics();
  Encoding levelEncoding = Encoding.RLE;
  CompressionCodec codec = CompressionCodec.UNCOMPRESSED;

  private final ByteArrayOutputStream pages = new ByteArrayOutputStream();
  private long rows;

  /** Of a repeated column, how many values continue a row. */
  long continuations;

  private int dataPages;

  PageFile(Physical physical, boolean optional) {
    element.setType(org.apache.parquet.format.Type.valueOf(physical.name()));
    element.setRepetition_type(
        optional ? FieldRepetitionType.OPTIONAL : FieldRepetitionType.REQUIRED);
  }

  PageFile dictionary(int size, byte[] body) throws IOException {
    PageHeader header = new PageHeader(PageType.DICTIONARY_PAGE, body.length, body.length);
    header.setDictionary_page_header(new DictionaryPageHeader(size, Encoding.PLAIN));
    Util.writePageHeader(header, pages);
    pages.write(body);
    return this;
  }

  PageFile page(int count, Encoding encoding, byte[]... parts) throws IOException {
    return page(count, encoding, Arrays.stream(parts).mapToInt(part -> part.length).sum(), parts);
  }

  /** A page that is {@code size} bytes once it is decompressed. */
  PageFile page(int count, Encoding encoding, int size, byte[]... parts) throws IOException {
    PageHeader header =
        new PageHeader(
            PageType.DATA_PAGE, size, Arrays.stream(parts).mapToInt(part -> part.length).sum());
    header.setData_page_header(new DataPageHeader(count, encoding, levelEncoding, Encoding.RLE));
    Util.writePageHeader(header, pages);
    Arrays.stream(parts).forEach(pages::writeBytes);
    rows += count;
    dataPages++;
    return this;
  }

  Table open(Path folder) throws IOException {
    long size = pages.size();
    ColumnMetaData meta =
        new ColumnMetaData(
            element.getType(),
            List.of(Encoding.PLAIN),
            List.of("v"),
            codec,
            rows,
            size,
            size,
            MAGIC.length);
    meta.setStatistics(statistics);
    meta.addToEncoding_stats(new PageEncodingStats(PageType.DATA_PAGE, Encoding.PLAIN, dataPages));
    var group =
        new org.apache.parquet.format.RowGroup(
            List.of(new ColumnChunk(0).setMeta_data(meta)), size, rows - continuations);
    List<SchemaElement> schema = List.of(new SchemaElement("root").setNum_children(1), element);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(MAGIC);
    pages.writeTo(out);
    Util.writeFileMetaData(new FileMetaData(1, schema, rows, List.of(group)), out);
    out.write(ints(out.size() - MAGIC.length - pages.size()));
    out.write(MAGIC);
    Path file = Files.write(Files.createTempFile(folder, "pages", ".parquet"), out.toByteArray());
    return ParquetTable.open(DataFile.of(file));
  }

  static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }

  static byte[] ints(int... values) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(values).forEach(bytes::putInt);
    return bytes.array();
  }

  /** PLAIN byte arrays, or integers. */
  static byte[] plain(List<?> values) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (Object value : values) {
      if (value instanceof String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.writeBytes(ints(bytes.length));
        out.writeBytes(bytes);
      } else {
        long number = (Long) value;
        out.writeBytes(ints((int) number, (int) (number >> 32)));
      }
    }
    return out.toByteArray();
  }

  /** Packed runs of at most 504 values. */
  static byte[] packed(int width, int[] values) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int from = 0; from < values.length; from += 504) {
      int count = Math.min(504, values.length - from);
      int groups = (count + 7) / 8;
      BitSet bits = new BitSet();
      for (int bit = 0; bit < count * width; bit++) {
        bits.set(bit, (values[from + bit / width] >>> (bit % width) & 1) != 0);
      }
      out.write(groups << 1 | 1);
      out.writeBytes(Arrays.copyOf(bits.toByteArray(), groups * width));
    }
    return out.toByteArray();
  }
}
