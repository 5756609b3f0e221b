package dev.slotwise.internal.engine;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.internal.catalog.StatementCatalog;
import dev.slotwise.internal.job.EngineJob;
import dev.slotwise.internal.load.RowLoader;
import dev.slotwise.internal.load.StagedRows;
import dev.slotwise.internal.plan.Arguments;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.Spelling;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.text.Tokens;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the statements that put a program's rows into a table. They are ordinary statements, so
 * defaults, constraints, transactions and slots apply to them as to any other.
 */
public final class Loads {
  private static final String STAGED = quoted(StagedRows.NAME.last());

  /** The columns that a program fills, and the statement that stores the rows. */
  public record Target(List<Field> columns, RowLoader loader, SessionStatement insert) {}

  private Loads() {}

  /** {@code table} is spelt as in SQL. With no {@code names}, every column is filled. */
  public static Target into(EngineSession session, String table, List<String> names) {
    Name name = parse(session, table);
    List<Field> all = columnsOf(session, name);
    List<Field> columns =
        names.isEmpty() ? all : names.stream().map(wanted -> find(all, wanted, name)).toList();
    if (Set.copyOf(columns).size() < columns.size()) {
      throw new QueryException(SqlState.INVALID_STATEMENT, "A column is named twice in " + names);
    }
    String sql =
        "INSERT INTO %s (%s) SELECT * FROM %s"
            .formatted(
                quoted(name.toString()),
                columns.stream()
                    .map(column -> quoted(column.name()))
                    .collect(Collectors.joining(", ")),
                STAGED);
    return new Target(columns, session.newLoader(columns), standard(session, sql));
  }

  /** Makes or replaces a temporary table, of the rows that {@code fill} gives. */
  public static void register(
      EngineSession session, String name, List<Field> columns, Consumer<RowLoader> fill) {
    if (columns.isEmpty()) {
      throw new QueryException(SqlState.INVALID_STATEMENT, "The Arrow data has no columns");
    }
    String sql =
        "CREATE OR REPLACE TEMP TABLE %s AS SELECT %s FROM %s"
            .formatted(
                quoted(parse(session, name).toString()),
                IntStream.range(0, columns.size())
                    .mapToObj(
                        i -> StagedRows.columnName(i) + " AS " + quoted(columns.get(i).name()))
                    .collect(Collectors.joining(", ")),
                STAGED);
    RunOptions options = new RunOptions(false, Duration.ZERO, stage(session, columns, fill));
    standard(session, sql).submit(List.of(), options).finish();
  }

  /**
   * Starts an {@code INSERT ... VALUES (...)} for many sets of values, as one job. A parameter that
   * is a whole value is converted to its column's type. One inside an expression gives that its
   * meaning, so it must have the same type in every row.
   */
  public static EngineJob insertAll(
      SessionStatement statement,
      List<? extends List<? extends @Nullable Object>> rows,
      Duration timeout) {
    ValuesRow values = ValuesRow.of(statement.text());
    List<@Nullable Type> hints = new ArrayList<>();
    for (int parameter = 0; parameter < values.parameters(); parameter++) {
      hints.add(values.isWholeValue(parameter) ? null : commonType(rows, parameter));
    }
    List<Field> fields = new ArrayList<>();
    for (Type type : statement.planFor(hints, null).parameters()) {
      fields.add(new Field("parameter " + (fields.size() + 1), type, true));
    }
    EngineSession session = statement.session();
    SessionStatement insert =
        new SessionStatement(
            session, SqlText.of(values.selectingFrom(STAGED), statement.text().dialect()));
    StagedRows staged =
        stage(
            session,
            fields,
            loader -> {
              for (List<? extends @Nullable Object> row : rows) {
                row.forEach(loader::addObject);
                loader.endRow();
              }
            });
    try {
      insert.planFor(List.of(), staged);
    } catch (QueryException e) {
      staged.close();
      throw e.state().code().startsWith("42")
          ? ValuesRow.refusal("its values need parameters where they stand")
          : e;
    }
    return insert.submit(List.of(), new RunOptions(false, timeout, staged));
  }

  private static StagedRows stage(
      EngineSession session, List<Field> fields, Consumer<RowLoader> fill) {
    RowLoader loader = session.newLoader(fields);
    try {
      fill.accept(loader);
      return loader.take();
    } finally {
      loader.close();
    }
  }

  private static @Nullable Type commonType(
      List<? extends List<? extends @Nullable Object>> rows, int parameter) {
    Type common = null;
    for (List<? extends @Nullable Object> row : rows) {
      Type type = parameter < row.size() ? Arguments.typeOf(row.get(parameter), parameter) : null;
      if (common != null && type != null && !type.equals(common)) {
        throw ValuesRow.refusal(
            "parameter %d is both %s and %s".formatted(parameter + 1, common, type));
      }
      common = type == null ? common : type;
    }
    return common;
  }

  private static Name parse(EngineSession session, String name) {
    Tokens tokens = new Tokens(SqlText.of(name, session.dialect()));
    List<String> parts = new ArrayList<>();
    do {
      parts.addAll(List.of(tokens.name().split("\\.", -1)));
    } while (tokens.accept("."));
    if (tokens.peek().category() != Token.Category.END) {
      throw tokens.expected("the end of the table's name");
    }
    return new Name(parts);
  }

  private static List<Field> columnsOf(EngineSession session, Name name) {
    return session.whileOpen(
        () -> {
          try (StatementCatalog catalog = session.engine().openCatalog(session, false, null)) {
            if (catalog.find(name) instanceof Catalog.TableEntry entry
                && entry.table() instanceof StoredTable) {
              return entry.table().fields();
            }
            List<String> known =
                catalog.names().stream()
                    .map(Name::toString)
                    .filter(other -> !other.equalsIgnoreCase(name.toString()))
                    .toList();
            throw new QueryException(
                SqlState.UNKNOWN_TABLE,
                "There is no table "
                    + name
                    + " to append to"
                    + Spelling.suggest(name.toString(), known));
          }
        });
  }

  private static Field find(List<Field> columns, String name, Name table) {
    return columns.stream()
        .filter(column -> column.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new QueryException(
                    SqlState.UNKNOWN_COLUMN,
                    "Table %s has no column %s%s"
                        .formatted(
                            table,
                            name,
                            Spelling.suggest(name, columns.stream().map(Field::name).toList()))));
  }

  private static SessionStatement standard(EngineSession session, String sql) {
    return new SessionStatement(session, SqlText.of(sql, Dialect.STANDARD));
  }

  private static String quoted(String name) {
    return '`' + name.replace("`", "``") + '`';
  }
}
