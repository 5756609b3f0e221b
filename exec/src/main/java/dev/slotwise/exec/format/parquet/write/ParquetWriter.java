package dev.slotwise.exec.format.parquet.write;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.format.file.ByteSink;
import dev.slotwise.exec.format.file.FileEncoder;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.type.Field;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.ColumnOrder;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.TypeDefinedOrder;
import org.apache.parquet.format.Util;

/** Writes one Parquet file, whose row groups come from any number of parts. */
public final class ParquetWriter implements FileEncoder {
  private static final byte[] MAGIC = "PAR1".getBytes(StandardCharsets.US_ASCII);
  private static final int SMALLEST_PAGE = 2 << 10;
  private static final int LARGEST_PAGE = 256 << 10;

  /** About what a column holds besides its finished pages: an open page and a dictionary. */
  private static final int PAGES_PER_COLUMN = 5;

  private final ByteSink file;
  private final WriteOptions options;
  private final FileSchema schema;
  private final int pageBytes;
  private final List<RowGroup> groups = new ArrayList<>();
  private long rows;

  /** Starts an empty file. A column that is not nullable refuses a NULL. */
  public ParquetWriter(ByteSink file, List<Field> fields, WriteOptions options) {
    this.file = file;
    this.options = options;
    this.schema = new FileSchema(fields, options.fieldIds());
    long share = options.partBytes() / 2 / PAGES_PER_COLUMN / Math.max(4, schema.leaves.size());
    this.pageBytes = (int) Math.max(SMALLEST_PAGE, Math.min(LARGEST_PAGE, share));
    file.append(MAGIC);
  }

  @Override
  public long partBytes() {
    long leaves = schema.leaves.size();
    long usual = (leaves + 2) * 2 * PAGES_PER_COLUMN * pageBytes;
    // However small pages are, each takes a whole batch.
    return Math.min(options.partBytes(), 2 * usual) + leaves * Long.BYTES * Batch.CAPACITY;
  }

  @Override
  public Part newPart(MemoryAccount account) {
    return new GroupEncoder(this, file, schema.leaves, options, new Scratch(account, pageBytes));
  }

  /** Gives a row group its range of the file, and returns where that starts. */
  synchronized long place(List<ColumnMetaData> chunks, long groupRows) {
    long size = chunks.stream().mapToLong(ColumnMetaData::getTotal_compressed_size).sum();
    long start = file.reserve(size);
    List<ColumnChunk> columns = new ArrayList<>();
    long at = start;
    for (ColumnMetaData chunk : chunks) {
      if (chunk.getData_page_offset() > 0) {
        chunk.setDictionary_page_offset(at);
      }
      chunk.setData_page_offset(at + chunk.getData_page_offset());
      columns.add(new ColumnChunk(0).setMeta_data(chunk));
      at += chunk.getTotal_compressed_size();
    }
    long uncompressed = chunks.stream().mapToLong(ColumnMetaData::getTotal_uncompressed_size).sum();
    groups.add(
        new RowGroup(columns, uncompressed, groupRows)
            .setFile_offset(start)
            .setTotal_compressed_size(size));
    rows += groupRows;
    return start;
  }

  /** The rows of the row groups that have ended. */
  public synchronized long rows() {
    return rows;
  }

  @Override
  public synchronized void finish() {
    FileMetaData footer = new FileMetaData(1, schema.elements, rows, groups);
    footer.setCreated_by(Hints.CREATED_BY);
    footer.setColumn_orders(
        Collections.nCopies(schema.leaves.size(), ColumnOrder.TYPE_ORDER(new TypeDefinedOrder())));
    if (!schema.hints.isEmpty()) {
      footer.setKey_value_metadata(schema.hints);
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      Util.writeFileMetaData(footer, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    out.writeBytes(ByteBuffer.allocate(4).putInt(Integer.reverseBytes(out.size())).array());
    out.writeBytes(MAGIC);
    file.append(out.toByteArray());
  }

  private record Outline(List<RowGroup> groups) implements Serializable {}

  @Override
  public synchronized Serializable outline() {
    return new Outline(List.copyOf(groups));
  }

  @Override
  public synchronized long splice(Serializable outline, long start, long length) {
    long position = file.reserve(length);
    long shift = position - start;
    for (RowGroup group : ((Outline) outline).groups) {
      for (ColumnChunk column : group.getColumns()) {
        ColumnMetaData chunk = column.getMeta_data();
        chunk.setData_page_offset(chunk.getData_page_offset() + shift);
        if (chunk.isSetDictionary_page_offset()) {
          chunk.setDictionary_page_offset(chunk.getDictionary_page_offset() + shift);
        }
      }
      groups.add(group.setFile_offset(group.getFile_offset() + shift));
      rows += group.getNum_rows();
    }
    return position;
  }
}
