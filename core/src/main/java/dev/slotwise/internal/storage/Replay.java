package dev.slotwise.internal.storage;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.format.file.Checksums;
import dev.slotwise.exec.slot.define.Resource;
import dev.slotwise.exec.store.ColumnSummary;
import dev.slotwise.exec.store.DistinctSketch;
import dev.slotwise.exec.store.Segment;
import dev.slotwise.exec.store.SegmentFolder;
import dev.slotwise.exec.store.Slice;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.store.TableLayout;
import dev.slotwise.exec.store.TableStore;
import dev.slotwise.internal.catalog.CatalogState;
import dev.slotwise.internal.catalog.DatasetName;
import dev.slotwise.internal.catalog.DatasetState;
import dev.slotwise.internal.catalog.Member;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Builds a catalog from the entries of a journal, which {@link Changes} wrote. */
final class Replay {
  private final SegmentFiles files;
  private final Map<DatasetName, DatasetState> datasets = new TreeMap<>(DatasetName.ORDER);
  private final Map<Long, TableDraft> tables = new HashMap<>();
  private List<Resource> resources = List.of();

  /** A table as far as the entries have described it. */
  private static final class TableDraft {
    final List<Segment> order = new ArrayList<>();
    final Map<String, Slice> byFile = new HashMap<>();
    final Map<Integer, DistinctSketch> sketches = new HashMap<>();
    DatasetName dataset = DatasetName.DEFAULT;
    String name = "";
    TableLayout layout = new TableLayout("", List.of(), 0, null);

    Slice slice(Entry entry) {
      return requireNonNull(byFile.get(entry.text("file")), "its segment is unknown");
    }
  }

  Replay(SegmentFiles files) {
    this.files = files;
    defineDataset(DatasetName.DEFAULT, null);
  }

  void apply(Entry entry) {
    String operation = entry.text("op");
    switch (operation) {
      case "dataset" ->
          defineDataset(DefinitionEntries.dataset(entry), entry.optionalText("description"));
      case "drop_dataset" -> datasets.remove(DefinitionEntries.dataset(entry));
      case "view" -> dataset(entry).members().put(key(entry), DefinitionEntries.view(entry));
      case "drop_view" -> dataset(entry).members().remove(key(entry));
      case "function" ->
          dataset(entry).functions().put(key(entry), DefinitionEntries.function(entry));
      case "drop_function" -> dataset(entry).functions().remove(key(entry));
      case "table" -> defineTable(entry);
      case "drop_table" -> tables.remove(entry.number("table"));
      case "segment" -> addSegment(table(entry), entry);
      case "drop_segment" -> dropSegment(table(entry), entry);
      case "delete" -> delete(table(entry), entry);
      case "distinct" -> changeSketch(table(entry), entry);
      case "slots" -> resources = DefinitionEntries.resources(entry);
      default -> throw new IllegalArgumentException("there is no operation " + operation);
    }
  }

  private void defineDataset(DatasetName name, @Nullable String description) {
    DatasetState old = datasets.get(name);
    datasets.put(
        name,
        new DatasetState(
            name,
            old == null ? new HashMap<>() : old.members(),
            old == null ? new HashMap<>() : old.functions(),
            description));
  }

  private DatasetState dataset(Entry entry) {
    return requireNonNull(datasets.get(DefinitionEntries.dataset(entry)), "its dataset is unknown");
  }

  private static String key(Entry entry) {
    return DatasetName.fold(entry.text("name"));
  }

  private TableDraft table(Entry entry) {
    return requireNonNull(tables.get(entry.number("table")), "its table is unknown");
  }

  private void defineTable(Entry entry) {
    TableDraft table = tables.computeIfAbsent(entry.number("table"), unused -> new TableDraft());
    table.dataset = dataset(entry).name();
    table.name = entry.text("name");
    table.layout =
        new TableLayout(
            table.dataset.qualify(table.name).toString(),
            entry.list("columns", ColumnEntries::column),
            entry.integer("last_column_id"),
            entry.optionalText("description"));
  }

  private void addSegment(TableDraft table, Entry entry) {
    Map<Integer, TableColumn> columns = new HashMap<>();
    table.layout.columns().forEach(column -> columns.put(column.id(), column));
    Function<Entry, ColumnSummary> summary =
        each -> {
          TableColumn column = columns.get(each.integer("id"));
          return column == null ? ColumnSummary.EMPTY : ColumnEntries.summary(column, each);
        };
    Checksums checksums = new Checksums(entry.number("size"), entry.bytes("checksums"));
    Segment segment =
        Segment.inFile(
            files.existing(entry.text("file"), checksums),
            entry.integer("rows"),
            entry.list("columns", each -> each.integer("id")),
            entry.list("columns", summary));
    table.order.add(entry.integer("at"), segment);
    table.byFile.put(entry.text("file"), new Slice(segment, new RoaringBitmap()));
  }

  private static void dropSegment(TableDraft table, Entry entry) {
    table.order.remove(table.order.lastIndexOf(table.slice(entry).segment()));
    table.byFile.remove(entry.text("file"));
  }

  private static void delete(TableDraft table, Entry entry) {
    RoaringBitmap rows = new RoaringBitmap();
    try {
      rows.deserialize(ByteBuffer.wrap(entry.bytes("rows")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    table.slice(entry).deleted().or(rows);
  }

  private static void changeSketch(TableDraft table, Entry entry) {
    DistinctSketch given =
        entry.has("sketch") ? DistinctSketch.fromBytes(entry.bytes("sketch")) : null;
    table.sketches.compute(
        entry.integer("column"),
        (id, old) -> entry.flag("add") ? DistinctSketch.union(old, given) : given);
  }

  /** Called once, after the last entry. */
  CatalogState state(TableStore store, SegmentFolder folder) {
    tables.forEach(
        (id, table) -> {
          Map<Segment, Slice> slices = new HashMap<>();
          table.byFile.values().forEach(slice -> slices.put(slice.segment(), slice));
          List<Slice> ordered =
              table.order.stream().map(segment -> requireNonNull(slices.get(segment))).toList();
          StoredTable restored = store.restore(id, table.layout, ordered, table.sketches, folder);
          requireNonNull(datasets.get(table.dataset))
              .members()
              .put(DatasetName.fold(table.name), new Member.Stored(table.name, restored));
        });
    return CatalogState.of(datasets.values());
  }

  List<Resource> resources() {
    return resources;
  }
}
