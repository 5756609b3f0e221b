package dev.slotwise.planner.read;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.store.ColumnDefault;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.parse.PartParser;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.text.Tokens;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/**
 * Reads SHOW and DESCRIBE, from just after those words. Each is planned as a query of constants.
 */
final class ShowReader {
  private final Tokens tokens;
  private final Phrases phrases;
  private final QueryPlanner queries;

  ShowReader(Tokens tokens, QueryPlanner queries) {
    this.tokens = tokens;
    this.phrases = new Phrases(tokens);
    this.queries = queries;
  }

  Statement show() {
    if (tokens.accept("COLUMNS", "FROM") || tokens.accept("COLUMNS", "IN")) {
      return describe();
    }
    if (tokens.accept("SCHEMAS") || tokens.accept("DATASETS")) {
      return listing(List.of("schema_name", "catalog_name"), queries.list(null));
    }
    boolean views = tokens.accept("VIEWS");
    if (!views && !tokens.accept("TABLES") && !tokens.accept("ALL", "TABLES")) {
      throw tokens.error(
          SqlState.UNSUPPORTED,
          "SHOW is supported only for TABLES, VIEWS, SCHEMAS, DATASETS and COLUMNS FROM a table");
    }
    boolean within = tokens.accept("FROM") || tokens.accept("IN");
    int start = tokens.peek().start();
    Name schema = within ? phrases.name() : Name.of();
    List<Catalog.Listed> all = tokens.text().at(start, () -> queries.list(schema));
    return listing(
        List.of("table_name", "table_type"),
        all.stream().filter(each -> !views || each.detail().equals("VIEW")).toList());
  }

  private Statement listing(List<String> columns, List<Catalog.Listed> items) {
    String pattern = null;
    if (tokens.accept("LIKE")) {
      if (tokens.peek().category() != Token.Category.STRING) {
        throw tokens.expected("a pattern in quotes");
      }
      pattern = tokens.value(Set.of());
    }
    tokens.expectEnd();
    List<List<Expr>> rows =
        items.stream().map(each -> List.of(text(each.name()), text(each.detail()))).toList();
    return new Statement.Query(queries.texts(columns, rows, pattern));
  }

  Statement describe() {
    List<List<Expr>> rows = described().stream().map(ShowReader::row).toList();
    return new Statement.Query(
        queries.texts(
            List.of("column_name", "data_type", "is_nullable", "column_default", "description"),
            rows,
            null));
  }

  private List<TableColumn> described() {
    if (phrases.atQuery()) {
      return queries.columnsOf(tokens.rest());
    }
    Tokens ahead = new Tokens(tokens.rest());
    if ((ahead.accept("TABLE") || ahead.accept("VIEW"))
        && ahead.peek().category() != Token.Category.END
        && !ahead.word().equals(".")) {
      tokens.take();
    }
    PartParser parts = new PartParser(tokens);
    SqlNode item = parts.table();
    tokens.expectEnd();
    if (item instanceof SqlIdentifier name
        && parts.syntax().at(item, () -> queries.find(new Name(List.copyOf(name.names))))
            instanceof Catalog.TableEntry entry
        && entry.table() instanceof StoredTable table) {
      return table.columns();
    }
    return queries.columnsOf(parts.syntax(), item);
  }

  private static List<Expr> row(TableColumn column) {
    ColumnDefault value = column.defaultValue();
    return List.of(
        text(column.field().name()),
        text(column.typeName()),
        text(column.field().nullable() ? "YES" : "NO"),
        text(value == null ? null : value.sql()),
        text(column.description()));
  }

  private static Expr text(@Nullable String value) {
    return new Expr.Literal(value, Type.STRING);
  }
}
