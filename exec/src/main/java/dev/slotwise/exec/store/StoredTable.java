package dev.slotwise.exec.store;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A table's rows at one moment. They outlast any INSERT or DROP until the last reference is
 * released. A scan holds a reference of its own; the name, fields and statistics need none.
 */
public final class StoredTable implements Table {
  private final String name;
  private final List<Field> fields;
  private final List<Segment> segments;
  private final TableSummary summary;
  private final AtomicInteger references = new AtomicInteger(1);
  private volatile @Nullable TableStatistics statistics;

  StoredTable(String name, List<Field> fields, List<Segment> segments, TableSummary summary) {
    this.name = name;
    this.fields = fields;
    this.segments = List.copyOf(segments);
    this.summary = summary;
    segments.forEach(Segment::retain);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<Field> fields() {
    return fields;
  }

  @Override
  public TableStatistics statistics() {
    TableStatistics known = statistics;
    if (known == null) {
      known = summary.statistics();
      statistics = known;
    }
    return known;
  }

  @Override
  public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
    Scan scan = new SegmentScan(this, columns, ranges);
    retain();
    return scan;
  }

  /** Adds a reference, unless the last one is gone. */
  public boolean tryRetain() {
    return references.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
  }

  /** Adds a reference, or throws if the last one is gone. */
  public void retain() {
    if (!tryRetain()) {
      throw new QueryException(
          SqlState.UNKNOWN_TABLE,
          "Table " + name + " was changed or dropped before it could be read");
    }
  }

  public void release() {
    int left = references.decrementAndGet();
    assert left >= 0 : name + " was released more often than it was retained";
    if (left == 0) {
      segments.forEach(Segment::release);
    }
  }

  List<Segment> segments() {
    return segments;
  }

  TableSummary summary() {
    return summary;
  }
}
