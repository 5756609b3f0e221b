package dev.slotwise.planner;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.result.BlockPage;
import dev.slotwise.exec.run.Execution;
import dev.slotwise.exec.run.Executor;
import dev.slotwise.exec.run.JobRequest;
import dev.slotwise.exec.slot.policy.Demand;
import dev.slotwise.exec.spill.SpillSpace;
import dev.slotwise.exec.store.RowWriter;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.store.TableStore;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableWriter;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.stage.CutPlan;
import dev.slotwise.planner.stage.StageCutter;
import dev.slotwise.planner.statement.PlannedQuery;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.Script;
import dev.slotwise.planner.text.SqlText;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The least engine that runs what the planner returns: a catalog, stored tables and slots. */
final class Database implements Catalog, AutoCloseable {
  private final MemoryArbiter arbiter = new MemoryArbiter(512 << 20);
  private final SpillSpace space;
  private final TableStore store;
  private final Executor executor;
  private final Map<String, StoredTable> tables = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<String, Entry> others = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  Database(Path directory) {
    space = new SpillSpace(directory, 1 << 30);
    store = new TableStore(arbiter, space);
    executor = new Executor(2, arbiter, space);
  }

  void add(Table table) {
    others.put(table.name(), new TableEntry(table));
  }

  Statement plan(String sql, Type... hints) {
    return new Planner().plan(SqlText.of(sql, Dialect.STANDARD), this, Arrays.asList(hints));
  }

  PlannedQuery query(String sql, Type... hints) {
    return ((Statement.Query) plan(sql, hints)).query();
  }

  /** Runs the statements of a script, and returns the last one's rows, as in "1,a; 2,null". */
  String run(String script) {
    List<List<Object>> rows = List.of();
    for (SqlText text : Script.split(script, Dialect.STANDARD)) {
      rows = run(new Planner().plan(text, this, List.of()));
    }
    return text(rows);
  }

  static String text(List<List<Object>> rows) {
    return rows.stream()
        .map(row -> row.stream().map(String::valueOf).collect(Collectors.joining(",")))
        .collect(Collectors.joining("; "));
  }

  List<List<Object>> run(Statement statement, Object... parameters) {
    if (statement instanceof Statement.Query query) {
      return execute(query.query(), null, parameters);
    }
    if (statement instanceof Statement.CreateView create) {
      others.put(create.name().toString(), create.view());
    } else if (statement instanceof Statement.CreateTable create) {
      StoredTable empty = store.create(create.name().toString(), create.columns());
      empty.retain();
      tables.put(create.name().toString(), empty);
      if (create.query() != null) {
        run(new Statement.Insert(create.name(), create.query()));
      }
    } else {
      Statement.Insert insert = (Statement.Insert) statement;
      StoredTable table = tables.get(insert.table().toString());
      try (RowWriter writer = new RowWriter(table, RowWriter.Input.ROWS)) {
        execute(insert.query(), writer, parameters);
        StoredTable changed = writer.edit().applyTo(table);
        changed.retain();
        tables.put(insert.table().toString(), changed);
      }
    }
    return List.of();
  }

  private List<List<Object>> execute(PlannedQuery query, TableWriter writer, Object[] parameters) {
    CutPlan cut = StageCutter.cut(query.relation(), query.output());
    JobRequest request =
        new JobRequest(
            Demand.of("test"),
            cut.plan(),
            cut.tables(),
            Arrays.asList(parameters),
            ZoneOffset.UTC,
            Instant.EPOCH,
            writer);
    List<List<Object>> rows = new ArrayList<>();
    try (Execution execution = executor.start(request)) {
      for (BlockPage next = execution.next(); next != null; next = execution.next()) {
        try (BlockPage page = next) {
          IntStream.range(0, page.count()).mapToObj(page.copyToHeap()::row).forEach(rows::add);
        }
      }
    }
    return rows;
  }

  @Override
  public Entry find(Name name) {
    StoredTable table = tables.get(name.toString());
    return table != null ? new TableEntry(table) : others.get(name.toString());
  }

  @Override
  public List<Name> names() {
    return Stream.concat(tables.keySet().stream(), others.keySet().stream())
        .map(name -> Name.of(name.split("\\.", -1)))
        .toList();
  }

  /** A file is the table named as the file is without its ending. */
  @Override
  public Table open(String format, List<String> paths, Map<String, Object> options) {
    String path = paths.get(0);
    if (find(Name.of(path.replaceFirst("\\.\\w+$", ""))) instanceof TableEntry entry) {
      return entry.table();
    }
    throw new QueryException(SqlState.IO, "No file " + path);
  }

  @Override
  public void close() {
    executor.close();
    store.close();
    space.close();
    arbiter.close();
  }
}
