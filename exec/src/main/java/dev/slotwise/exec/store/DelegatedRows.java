package dev.slotwise.exec.store;

import dev.slotwise.exec.table.Delegation;
import dev.slotwise.exec.table.Site;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** New rows of a durable table, which tasks write as segments of their own. */
final class DelegatedRows implements Delegation {
  /** {@code sketches} are by column id. */
  private record Receipt(List<FiledSegment> segments, Map<Integer, byte[]> sketches)
      implements Serializable {}

  private final RowWriter writer;
  private final long table;
  private final SegmentFolder folder;
  private final Filing filing;

  DelegatedRows(RowWriter writer, StoredTable table, SegmentFolder folder) {
    this.writer = writer;
    this.table = table.id();
    this.folder = folder;
    this.filing = new Filing(table.layout(), folder.newAnnex());
  }

  @Override
  public Order order() {
    return filing;
  }

  @Override
  public void accept(Serializable given, long rows) {
    Receipt receipt = (Receipt) given;
    for (FiledSegment filed : receipt.segments) {
      Segment segment = filed.in(folder.adopt(table, filed.address()));
      segment.retain();
      writer.add(segment);
    }
    receipt.sketches.forEach((id, bytes) -> writer.addSketch(id, DistinctSketch.fromBytes(bytes)));
  }

  @Override
  public void close() {
    filing.annex.remove();
  }

  private record Filing(TableLayout layout, SegmentFolder.Annex annex) implements Order {
    @Override
    public Attempt begin(Site site) {
      StoredTable empty = TableStore.of(site).restore(0, layout, List.of(), Map.of(), annex.open());
      return new Writing(empty, new RowWriter(empty, RowWriter.Input.ROWS));
    }
  }

  private record Writing(StoredTable empty, RowWriter writer) implements Attempt {
    @Override
    public Serializable finish() {
      StoredTable written = writer.edit().applyTo(empty);
      Map<Integer, byte[]> sketches = new HashMap<>();
      written.sketches().forEach((id, sketch) -> sketches.put(id, sketch.toBytes()));
      return new Receipt(
          written.slices().stream().map(slice -> FiledSegment.of(slice.segment())).toList(),
          sketches);
    }

    @Override
    public void close() {
      writer.close();
    }
  }
}
