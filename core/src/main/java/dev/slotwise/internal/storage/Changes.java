package dev.slotwise.internal.storage;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.store.DistinctSketch;
import dev.slotwise.exec.store.Segment;
import dev.slotwise.exec.store.Slice;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.internal.catalog.CatalogState;
import dev.slotwise.internal.catalog.DatasetName;
import dev.slotwise.internal.catalog.DatasetState;
import dev.slotwise.internal.catalog.Difference;
import dev.slotwise.internal.catalog.Member;
import dev.slotwise.planner.catalog.Routine;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The journal entries that turn one state of the catalog into another. {@link Replay} reads them.
 */
final class Changes {
  private final List<Entry> entries = new ArrayList<>();
  private final List<SegmentFiles.File> added = new ArrayList<>();
  private final List<SegmentFiles.File> removed = new ArrayList<>();

  Changes(CatalogState before, CatalogState after) {
    List<Difference<Member>> members = Difference.ofMembers(before, after);
    List<Difference<Routine>> functions = Difference.ofFunctions(before, after);
    Map<Long, StoredTable> oldTables = new HashMap<>();
    members.forEach(change -> vacate(change, oldTables));
    functions.forEach(this::vacate);
    for (DatasetName gone : Difference.datasetsOnlyIn(before, after)) {
      entries.add(DefinitionEntries.in("drop_dataset", gone));
    }
    for (DatasetState now : after.datasets()) {
      DatasetState old = before.dataset(now.name());
      if (old == null
          || !old.name().equals(now.name())
          || !Objects.equals(old.description(), now.description())) {
        entries.add(
            DefinitionEntries.in("dataset", now.name()).put("description", now.description()));
      }
    }
    for (Difference<Member> change : members) {
      if (change.after() instanceof Member.View view) {
        entries.add(DefinitionEntries.ofView(change.dataset(), view));
      } else if (change.after() instanceof Member.Stored stored) {
        changeTable(change, stored, oldTables.remove(stored.table().id()));
      }
    }
    oldTables.values().forEach(this::dropTable);
    for (Difference<Routine> change : functions) {
      if (change.after() instanceof Routine.Sql function) {
        entries.add(DefinitionEntries.ofFunction(change.dataset(), function));
      }
    }
  }

  static List<SegmentFiles.File> filesOf(CatalogState state) {
    return state.tables().stream()
        .flatMap(table -> table.slices().stream())
        .map(Changes::fileOf)
        .toList();
  }

  List<Entry> entries() {
    return entries;
  }

  /** The files that only the later state has. */
  List<SegmentFiles.File> added() {
    return added;
  }

  List<SegmentFiles.File> removed() {
    return removed;
  }

  /** A table may turn up under another name, so it is only noted here. */
  private void vacate(Difference<Member> change, Map<Long, StoredTable> oldTables) {
    if (change.before() instanceof Member.Stored stored) {
      oldTables.put(stored.table().id(), stored.table());
    } else if (change.before() != null) {
      entries.add(
          DefinitionEntries.in("drop_view", change.dataset()).put("name", change.before().name()));
    }
  }

  /** A function of the host program is not kept. */
  private void vacate(Difference<Routine> change) {
    if (change.before() instanceof Routine.Sql old) {
      entries.add(
          DefinitionEntries.in("drop_function", change.dataset()).put("name", old.name().last()));
    }
  }

  private void dropTable(StoredTable table) {
    entries.add(on("drop_table", table));
    table.slices().forEach(slice -> removed.add(fileOf(slice)));
  }

  private void changeTable(
      Difference<Member> change, Member.Stored stored, @Nullable StoredTable old) {
    StoredTable table = stored.table();
    boolean stays =
        change.before() instanceof Member.Stored was
            && was.name().equals(stored.name())
            && was.table().id() == table.id()
            && was.table().layout().equals(table.layout());
    if (!stays) {
      entries.add(
          DefinitionEntries.in("table", change.dataset())
              .put("name", stored.name())
              .put("table", table.id())
              .put("columns", table.columns(), ColumnEntries::ofColumn)
              .put("last_column_id", table.layout().lastColumnId())
              .put("description", stored.description()));
    }
    changeSlices(old == null ? List.of() : old.slices(), table);
    for (TableColumn column : table.columns()) {
      changeSketch(table, column, old == null ? null : old.sketches().get(column.id()));
    }
  }

  @SuppressWarnings("ReferenceEquality") // What has not changed is shared.
  private void changeSlices(List<Slice> before, StoredTable table) {
    List<Slice> after = table.slices();
    int same = 0;
    while (same < Math.min(before.size(), after.size()) && before.get(same) == after.get(same)) {
      same++;
    }
    Map<Segment, Slice> old = new LinkedHashMap<>();
    before.subList(same, before.size()).forEach(slice -> old.put(slice.segment(), slice));
    List<Entry> later = new ArrayList<>();
    for (int index = same; index < after.size(); index++) {
      Slice slice = after.get(index);
      Slice was = old.remove(slice.segment());
      if (was == null) {
        later.add(segment(table, slice, index));
        added.add(fileOf(slice));
      }
      if (slice.liveRows() < (was == null ? slice.segment().rows() : was.liveRows())) {
        RoaringBitmap rows =
            was == null ? slice.deleted() : RoaringBitmap.andNot(slice.deleted(), was.deleted());
        ByteBuffer bytes = ByteBuffer.allocate(rows.serializedSizeInBytes());
        rows.serialize(bytes);
        later.add(on("delete", table).put("file", fileOf(slice).name()).put("rows", bytes.array()));
      }
    }
    for (Slice gone : old.values()) {
      entries.add(on("drop_segment", table).put("file", fileOf(gone).name()));
      removed.add(fileOf(gone));
    }
    entries.addAll(later);
  }

  private static Entry segment(StoredTable table, Slice slice, int index) {
    Segment segment = slice.segment();
    SegmentFiles.File file = fileOf(slice);
    Map<Integer, Entry> summaries = new HashMap<>();
    for (TableColumn column : table.columns()) {
      summaries.put(column.id(), ColumnEntries.ofSummary(column, segment.summary(column)));
    }
    return on("segment", table)
        .put("file", file.name())
        .put("at", index)
        .put("rows", segment.rows())
        .put("size", file.checksums().size())
        .put("checksums", file.checksums().sums())
        .put(
            "columns",
            segment.columnIds(),
            id -> summaries.getOrDefault(id, new Entry().put("id", id)));
  }

  private void changeSketch(StoredTable table, TableColumn column, @Nullable DistinctSketch old) {
    DistinctSketch now = table.sketches().get(column.id());
    if (Objects.equals(old, now)) {
      return;
    }
    DistinctSketch news = old == null || now == null ? null : now.since(old);
    Entry entry = on("distinct", table).put("column", column.id());
    if (news == null) {
      entries.add(now == null ? entry : entry.put("sketch", now.toBytes()));
    } else if (!news.isEmpty()) {
      entries.add(entry.put("sketch", news.toBytes()).put("add", true));
    }
  }

  private static Entry on(String operation, StoredTable table) {
    return Entry.of(operation).put("table", table.id());
  }

  private static SegmentFiles.File fileOf(Slice slice) {
    return (SegmentFiles.File) requireNonNull(slice.segment().file(), "a segment has no file");
  }
}
