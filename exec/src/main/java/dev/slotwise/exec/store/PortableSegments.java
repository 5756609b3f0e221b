package dev.slotwise.exec.store;

import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Portable;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.Site;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.roaringbitmap.RoaringBitmap;

/** A snapshot of a durable table as other machines read it: files, and their deleted rows. */
record PortableSegments(StoredTable table) implements Portable {
  @Override
  public List<Share> divide(int most, List<Integer> columns, List<ColumnRange> ranges) {
    // Several stages may read the table at once.
    synchronized (table) {
      table.fileSegments();
    }
    List<Integer> wanted = new ArrayList<>();
    long rows = 0;
    try (SegmentScan scan = new SegmentScan(table, columns, ranges, false)) {
      for (int i = 0; i < scan.pieceCount(); i++) {
        if (scan.piece(i).from() == 0) {
          wanted.add(scan.piece(i).index());
          rows += scan.piece(i).slice().segment().rows();
        }
      }
    }
    List<Share> shares = new ArrayList<>();
    List<Entry> entries = new ArrayList<>();
    long taken = 0;
    for (int index : wanted) {
      Slice slice = table.slices().get(index);
      entries.add(new Entry(index, FiledSegment.of(slice.segment()), slice.deleted()));
      taken += slice.segment().rows();
      if (taken * most >= rows * (shares.size() + 1)) {
        shares.add(new Segments(table.layout(), List.copyOf(entries)));
        entries.clear();
      }
    }
    return shares;
  }

  /** A slice and its place in the table, of which row ids are made. */
  private record Entry(int index, FiledSegment segment, RoaringBitmap deleted)
      implements Serializable {}

  private record Segments(TableLayout layout, List<Entry> entries) implements Share {
    @Override
    public Table open(Site site) {
      return new Opened(this, TableStore.of(site));
    }

    /** Slices with no rows stand in for those of other shares. */
    StoredTable restore(TableStore store) {
      FiledSegment first = entries.get(0).segment;
      Slice gap =
          Slice.whole(
              Segment.inFile(first.address().locate(), 0, first.columnIds(), first.summaries()));
      List<Slice> slices = new ArrayList<>();
      for (Entry entry : entries) {
        slices.addAll(Collections.nCopies(entry.index - slices.size(), gap));
        slices.add(new Slice(entry.segment.in(entry.segment.address().locate()), entry.deleted));
      }
      return store.restore(0, layout, slices, Map.of(), null);
    }
  }

  /** Each scan has a snapshot of its own, which ends with it. */
  private record Opened(Segments share, TableStore store) implements Table {
    @Override
    public String name() {
      return share.layout.name();
    }

    @Override
    public List<Field> fields() {
      return TableColumn.fields(share.layout.columns());
    }

    @Override
    public TableStatistics statistics() {
      long rows = share.entries.stream().mapToLong(entry -> entry.segment.rows()).sum();
      ColumnStatistics unknown = new ColumnStatistics(null, null, -1, -1, -1);
      return new TableStatistics(rows, false, Collections.nCopies(fields().size(), unknown));
    }

    @Override
    public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
      return new SegmentScan(share.restore(store), columns, ranges, false);
    }
  }
}
