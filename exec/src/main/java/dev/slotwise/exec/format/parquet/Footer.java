package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.OpenFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.ColumnOrder;
import org.apache.parquet.format.FileMetaData;

/** What is kept of a file's footer: its columns, and the row groups that have rows. */
record Footer(DataFile file, List<Node> columns, List<RowGroup> groups) {
  static final String FORMAT = "Parquet";
  static final String MAGIC = "PAR1";
  static final long MOST_ROWS = 1L << 40;

  private static final String ENCRYPTED_MAGIC = "PARE";
  private static final int TAIL = 8;
  private static final int READ_BYTES = 64 << 10;

  /** Writers that ordered decimals stored as bytes wrongly, though they declared the order. */
  private static final Pattern MISORDERS_DECIMALS =
      Pattern.compile("parquet-cpp(-arrow)? version [0-3]\\.");

  static Footer read(DataFile file) {
    try (OpenFile in = file.open()) {
      if (file.size() < MAGIC.length() + TAIL) {
        throw new FileFault(
            SqlState.BAD_FILE, "it has only " + file.size() + " bytes, too few for Parquet");
      }
      long end = file.size() - TAIL;
      byte[] tail = in.read(end, TAIL);
      String magic = new String(tail, 4, 4, StandardCharsets.ISO_8859_1);
      if (magic.equals(ENCRYPTED_MAGIC)) {
        throw FileFault.unsupported("encryption");
      } else if (!magic.equals(MAGIC)) {
        throw new FileFault(
            SqlState.BAD_FILE, "it does not end in PAR1, so it is cut short or is not Parquet");
      }
      long start = end - ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
      if (start < MAGIC.length() || start >= end) {
        throw FileFault.damaged("the footer's length does not fit the file");
      }
      FileMetaData meta = new FileMetaData();
      Thrift.parse(meta, "the footer", in, start, end, (int) Math.min(READ_BYTES, end - start));
      return of(file, meta, start);
    } catch (FileFault fault) {
      throw fault.in(Footer.FORMAT, file.path());
    }
  }

  private static Footer of(DataFile file, FileMetaData meta, long dataEnd) {
    if (meta.isSetEncryption_algorithm()) {
      throw FileFault.unsupported("encryption");
    }
    Schema schema = new Schema(meta);
    List<RowGroup> groups = new ArrayList<>();
    for (var group : meta.getRow_groups()) {
      long rows = group.getNum_rows();
      if (rows == 0 && group.getColumns().stream().allMatch(Footer::isEmpty)) {
        continue;
      }
      if (rows <= 0
          || group.getColumnsSize() != schema.leafCount()
          || group.getColumns().stream()
              .mapToLong(chunk -> describe(chunk).getNum_values())
              .anyMatch(values -> values < rows || values > MOST_ROWS)) {
        throw FileFault.damaged("a row group does not match the schema");
      }
      Map<Integer, Chunk> chunks = new HashMap<>();
      for (Node column : schema.columns()) {
        for (ParquetColumn leaf : column.leaves()) {
          ColumnMetaData chunk = describe(group.getColumns().get(leaf.leaf()));
          Bounds bounds =
              column.isLeaf()
                  ? Bounds.of(leaf, chunk.getStatistics(), isOrdered(meta, leaf))
                  : Bounds.UNKNOWN;
          chunks.put(leaf.leaf(), Chunk.of(chunk, leaf, rows, dataEnd, bounds));
        }
      }
      groups.add(new RowGroup(rows, Map.copyOf(chunks)));
    }
    return new Footer(file, schema.columns(), groups);
  }

  private static boolean isEmpty(ColumnChunk chunk) {
    return !chunk.isSetMeta_data() || chunk.getMeta_data().getNum_values() == 0;
  }

  private static ColumnMetaData describe(ColumnChunk chunk) {
    if (chunk.isSetFile_path() && !chunk.getFile_path().isEmpty()) {
      throw FileFault.unsupported("keeping columns in other files");
    } else if (!chunk.isSetMeta_data()) {
      throw FileFault.damaged("a column chunk has no description");
    }
    return chunk.getMeta_data();
  }

  private static boolean isOrdered(FileMetaData meta, ParquetColumn column) {
    if (column.leaf() >= meta.getColumn_ordersSize()
        || (column.conversion() == Conversion.BIG_ENDIAN_DECIMAL
            && MISORDERS_DECIMALS.matcher(String.valueOf(meta.getCreated_by())).lookingAt())) {
      return false;
    }
    ColumnOrder order = meta.getColumn_orders().get(column.leaf());
    return order.isSetTYPE_ORDER() || order.isSetIEEE_754_TOTAL_ORDER();
  }
}
