package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.MemoryAccount;
import java.util.List;

/** Decodes one column of a segment from its file into memory, a little at a time. */
final class ColumnFill implements AutoCloseable {
  private final Segment segment;
  private final TableColumn column;
  private final ChunkFile home;
  private final SegmentFile source;
  private final ColumnBuilder builder;

  ColumnFill(TableSpace table, Segment segment, TableColumn column, MemoryAccount account) {
    this.segment = segment;
    this.column = column;
    this.home = table.spillFile;
    this.source = new SegmentFile(segment, List.of(column), account);
    this.builder = table.encoder(column).newBuilder(column.type(), account);
  }

  /** Does a few milliseconds of work, and returns whether there is more. */
  boolean step() {
    int count = source.advance();
    if (count > 0) {
      builder.append(source.column(0, null, count), new Batch(new Vector[0], count));
    } else if (count < 0) {
      // It gets a home since a segment that has no file yet may come to share its dictionary.
      StoredColumn decoded = builder.build(null, home);
      decoded.allowLoss();
      segment.cache(segment.indexOf(column), decoded);
    }
    return count >= 0;
  }

  @Override
  public void close() {
    builder.close();
    source.close();
  }
}
