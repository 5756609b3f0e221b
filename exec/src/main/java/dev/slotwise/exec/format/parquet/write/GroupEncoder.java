package dev.slotwise.exec.format.parquet.write;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.format.file.ByteSink;
import dev.slotwise.exec.table.TableWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ColumnMetaData;
import org.jspecify.annotations.Nullable;

/** One worker's row groups. A step of its work compresses a page, ends a chunk, or writes. */
final class GroupEncoder implements TableWriter.Part {
  private static final long WRITE_STEP = 1 << 20;

  private final ParquetWriter writer;
  private final ByteSink file;
  private final WriteOptions options;
  private final Scratch scratch;
  private final PageStore store;
  private final List<ChunkEncoder> chunks = new ArrayList<>();
  private final List<@Nullable Shredder> shredders = new ArrayList<>();
  private final List<ColumnMetaData> ended = new ArrayList<>();
  private final ArrayDeque<PageStore.Stored> unwritten = new ArrayDeque<>();
  private long rows;
  private long position;
  private int checked;
  private boolean finished;

  GroupEncoder(
      ParquetWriter writer,
      ByteSink file,
      List<Leaf> leaves,
      WriteOptions options,
      Scratch scratch) {
    this.writer = writer;
    this.file = file;
    this.options = options;
    this.scratch = scratch;
    this.store = new PageStore(options.codec(), scratch.account);
    for (Leaf leaf : leaves) {
      ChunkEncoder chunk = new ChunkEncoder(leaf, scratch, store);
      chunks.add(chunk);
      shredders.add(leaf.steps().isEmpty() ? null : new Shredder(chunk, scratch));
    }
  }

  @Override
  public void append(Batch batch) {
    assert ended.isEmpty() && !finished;
    for (int i = 0; i < chunks.size(); i++) {
      Vector vector = batch.column(chunks.get(i).leaf().column());
      Shredder shredder = shredders.get(i);
      if (shredder == null) {
        chunks.get(i).addRows(vector, batch.positions(), batch.count());
      } else {
        shredder.addRows(vector, batch.positions(), batch.count());
      }
    }
    rows += batch.count();
    checked = 0;
  }

  @Override
  public boolean work() {
    boolean full = rows >= options.groupRows() || store.bytes() >= options.partBytes() / 3;
    if (rows == 0 || !(full || finished)) {
      return endFullPage();
    } else if (ended.size() < chunks.size()) {
      ended.add(chunks.get(ended.size()).finish());
      if (ended.size() == chunks.size()) {
        chunks.forEach(chunk -> unwritten.addAll(chunk.pages()));
        position = writer.place(List.copyOf(ended), rows);
      }
    } else {
      write();
    }
    return true;
  }

  private boolean endFullPage() {
    while (checked < chunks.size()) {
      ChunkEncoder chunk = chunks.get(checked++);
      if (chunk.isPageFull()) {
        chunk.endPage();
        return true;
      }
    }
    return false;
  }

  private void write() {
    for (long stop = position + WRITE_STEP; position < stop && !unwritten.isEmpty(); ) {
      PageStore.Stored page = unwritten.remove();
      file.write(position, page.address(), page.length());
      position += page.length();
    }
    if (unwritten.isEmpty()) {
      chunks.forEach(ChunkEncoder::reset);
      store.clear();
      ended.clear();
      rows = 0;
    }
  }

  @Override
  public void finish() {
    finished = true;
  }

  @Override
  public void close() {
    chunks.forEach(ChunkEncoder::close);
    store.close();
    scratch.close();
  }
}
