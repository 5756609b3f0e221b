package dev.slotwise.planner.read;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.planner.catalog.AnyRows;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.parse.PartParser;
import dev.slotwise.planner.statement.ChangeRows;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.statement.Truncate;
import dev.slotwise.planner.text.Parameters;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.text.Tokens;
import dev.slotwise.planner.typing.NestedCalls;
import dev.slotwise.planner.validate.RowChange;
import dev.slotwise.planner.validate.RowChange.Assignment;
import dev.slotwise.planner.validate.RowChange.Clause;
import dev.slotwise.planner.validate.RowChange.Rows;
import dev.slotwise.planner.validate.RowChange.Verb;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Reads UPDATE, DELETE, MERGE and TRUNCATE, from just after those words. */
final class ChangeReader {
  private static final Set<String> AFTER_TARGET =
      Set.of("SET", "WHERE", "USING", "RETURNING", "FROM", "ON", "LIMIT", "ORDER");
  private static final Set<String> AFTER_VALUE =
      Set.of(",", ")", "FROM", "WHERE", "WHEN", "RETURNING");
  private static final Set<String> LATER = Set.of("RETURNING", "ASSERT_ROWS_MODIFIED");

  private final Tokens tokens;
  private final Phrases phrases;
  private final PartParser parts;
  private final QueryPlanner queries;

  ChangeReader(Tokens tokens, QueryPlanner queries) {
    this.tokens = tokens;
    this.phrases = new Phrases(tokens);
    this.parts = new PartParser(tokens);
    this.queries = queries;
  }

  Statement update() {
    RowChange.Target target = target();
    Clause clause = new Clause(Rows.MATCHED, null, Verb.UPDATE, set(target), target.offset());
    SqlNode source = tokens.accept("FROM") ? parts.tables() : null;
    SqlNode condition = tokens.accept("WHERE") ? parts.expression() : null;
    return plan(ChangeRows.Verb.UPDATE, target, source, condition, List.of(clause));
  }

  Statement delete() {
    tokens.accept("FROM");
    RowChange.Target target = target();
    SqlNode source = tokens.accept("USING") ? parts.tables() : null;
    SqlNode condition = tokens.accept("WHERE") ? parts.expression() : null;
    if (source == null
        && (condition == null || parts.syntax().source(condition).sql().equalsIgnoreCase("TRUE"))) {
      end();
      return new Truncate(target.name(), "DELETE");
    }
    Clause clause = new Clause(Rows.MATCHED, null, Verb.DELETE, List.of(), target.offset());
    return plan(ChangeRows.Verb.DELETE, target, source, condition, List.of(clause));
  }

  Statement truncate() {
    tokens.accept("TABLE");
    int start = tokens.peek().start();
    Name name = phrases.name();
    tokens.text().at(start, () -> queries.table(name));
    end();
    return new Truncate(name, "TRUNCATE_TABLE");
  }

  Statement merge() {
    tokens.accept("INTO");
    RowChange.Target target = target();
    tokens.expect("USING");
    SqlNode source = parts.table();
    SqlNode condition = joinCondition();
    List<Clause> clauses = new ArrayList<>();
    do {
      Clause clause = clause(target);
      if (clauses.stream().anyMatch(c -> c.rows() == clause.rows() && c.condition() == null)) {
        throw tokens
            .text()
            .error(
                SqlState.INVALID_STATEMENT,
                "No row can reach this WHEN, since one before it has no condition",
                clause.offset());
      }
      clauses.add(clause);
    } while (tokens.word().equals("WHEN"));
    return plan(ChangeRows.Verb.MERGE, target, source, condition, clauses);
  }

  private Statement plan(
      ChangeRows.Verb verb,
      RowChange.Target target,
      @Nullable SqlNode source,
      @Nullable SqlNode condition,
      List<Clause> clauses) {
    end();
    // Such a statement is run again and again, and each run would outdate a plan for one snapshot.
    boolean repeated =
        source == null
            && Parameters.of(tokens.text()).count() > 0
            && !Tokens.hasWord(tokens.text(), "SELECT");
    Table rows = repeated ? AnyRows.of(target.name(), target.table()) : target.table().withRowIds();
    RowChange change = new RowChange(parts.syntax(), target, rows, source, condition, clauses);
    return new ChangeRows(verb, target.name(), queries.change(verb, change));
  }

  private void end() {
    phrases.refuse(LATER, "");
    tokens.expectEnd();
  }

  private RowChange.Target target() {
    int start = tokens.peek().start();
    Name name = phrases.name();
    StoredTable table = tokens.text().at(start, () -> queries.table(name));
    boolean aliased =
        tokens.accept("AS")
            || tokens.peek().category() == Token.Category.QUOTED_NAME
            || (tokens.peek().category() == Token.Category.WORD
                && !AFTER_TARGET.contains(tokens.word()));
    return new RowChange.Target(name, aliased ? tokens.name() : null, start, table);
  }

  private SqlNode joinCondition() {
    if (!tokens.accept("USING", "(")) {
      tokens.expect("ON");
      return parts.expression();
    }
    List<SqlNode> names =
        phrases.list(
            () -> {
              SqlParserPos position = new SqlParserPos(1, tokens.peek().start() + 1);
              return new SqlIdentifier(tokens.name(), position);
            });
    return new SqlNodeList(names, SqlParserPos.ZERO);
  }

  private Clause clause(RowChange.Target target) {
    int start = tokens.peek().start();
    tokens.expect("WHEN");
    Rows rows = tokens.accept("NOT") ? Rows.SOURCE_ONLY : Rows.MATCHED;
    tokens.expect("MATCHED");
    if (rows != Rows.MATCHED && tokens.accept("BY") && !tokens.accept("TARGET")) {
      if (!tokens.accept("SOURCE")) {
        throw tokens.expected("SOURCE or TARGET");
      }
      rows = Rows.TARGET_ONLY;
    }
    SqlNode condition = tokens.accept("AND") ? parts.expression() : null;
    tokens.expect("THEN");
    if (tokens.accept("DO", "NOTHING")) {
      return new Clause(rows, condition, Verb.NOTHING, List.of(), start);
    }
    if (rows == Rows.SOURCE_ONLY) {
      tokens.expect("INSERT");
      return insert(target, condition, start);
    }
    if (tokens.accept("DELETE")) {
      return new Clause(rows, condition, Verb.DELETE, List.of(), start);
    }
    if (!tokens.accept("UPDATE")) {
      throw tokens.expected("UPDATE or DELETE");
    }
    return new Clause(rows, condition, Verb.UPDATE, set(target), start);
  }

  private Clause insert(RowChange.Target target, @Nullable SqlNode condition, int start) {
    if (tokens.accept("DEFAULT", "VALUES")) {
      return new Clause(Rows.SOURCE_ONLY, condition, Verb.INSERT, List.of(), start);
    }
    List<Assignment> columns =
        phrases.columns(target.name(), target.table().fields()).stream()
            .map(column -> new Assignment(column, List.of(), null, start))
            .toList();
    if (tokens.accept("ROW")) {
      return new Clause(Rows.SOURCE_ONLY, condition, Verb.INSERT_ROW, columns, start);
    }
    if (!tokens.accept("VALUES")) {
      throw tokens.expected("VALUES or ROW");
    }
    return new Clause(Rows.SOURCE_ONLY, condition, Verb.INSERT, row(columns), start);
  }

  /** Reads what follows SET, and that word. */
  private List<Assignment> set(RowChange.Target target) {
    tokens.expect("SET");
    List<Assignment> assignments = new ArrayList<>();
    do {
      boolean several = tokens.accept("(");
      List<Assignment> places =
          several ? phrases.list(() -> place(target)) : List.of(place(target));
      tokens.expect("=");
      for (Assignment next : several ? row(places) : List.of(valued(places.get(0)))) {
        if (assignments.stream().anyMatch(other -> overlap(other, next))) {
          String column = target.table().fields().get(next.column()).name();
          throw tokens
              .text()
              .error(
                  SqlState.INVALID_STATEMENT, "Column " + column + " is set twice", next.offset());
        }
        assignments.add(next);
      }
    } while (tokens.accept(","));
    return assignments;
  }

  private static boolean overlap(Assignment one, Assignment other) {
    int shared = Math.min(one.fields().size(), other.fields().size());
    return one.column() == other.column()
        && one.fields().subList(0, shared).equals(other.fields().subList(0, shared));
  }

  /** Reads {@code [table.]column[.field]...}, as an assignment with no value yet. */
  private Assignment place(RowChange.Target target) {
    int start = tokens.peek().start();
    List<String> path = new ArrayList<>();
    do {
      path.add(tokens.name());
    } while (tokens.accept("."));
    if (tokens.word().equals("[")) {
      throw tokens.error(
          SqlState.UNSUPPORTED, "Setting one element is not supported yet; set the whole array");
    }
    List<Field> columns = target.table().fields();
    String table = target.alias() == null ? target.name().last() : target.alias();
    if (path.size() > 1
        && path.get(0).equalsIgnoreCase(table)
        && (Phrases.position(columns, path.get(1)) >= 0 || Phrases.position(columns, table) < 0)) {
      path.remove(0);
    }
    int column = phrases.column(target.name(), columns, path.get(0), start);
    List<Integer> fields = new ArrayList<>();
    Field field = columns.get(column);
    for (String name : path.subList(1, path.size())) {
      Field struct = field;
      if (struct.type().kind() != Kind.STRUCT) {
        throw tokens
            .text()
            .error(
                SqlState.TYPE_MISMATCH,
                "%s is %s, and only a STRUCT has fields to set"
                    .formatted(struct.name(), struct.type()),
                start);
      }
      int position = tokens.text().at(start, () -> NestedCalls.position(struct.type(), name));
      fields.add(position);
      field = struct.type().fields().get(position);
    }
    return new Assignment(column, fields, null, start);
  }

  /** Reads a value for each place, in parentheses. */
  private List<Assignment> row(List<Assignment> places) {
    int start = tokens.peek().start();
    tokens.expect("(");
    if (tokens.word().equals("SELECT")) {
      throw tokens.error(
          SqlState.UNSUPPORTED,
          "One subquery for several columns is not supported yet; give each its own, or use FROM");
    }
    List<Assignment> row = new ArrayList<>();
    do {
      row.add(valued(places.get(Math.min(row.size(), places.size() - 1))));
    } while (tokens.accept(","));
    tokens.expect(")");
    if (row.size() != places.size()) {
      throw tokens
          .text()
          .error(
              SqlState.INVALID_STATEMENT,
              "This row has %d values, but there are %d columns"
                  .formatted(row.size(), places.size()),
              start);
    }
    return row;
  }

  private Assignment valued(Assignment place) {
    boolean bare = AFTER_VALUE.contains(tokens.nextWord()) || tokens.nextWord().isEmpty();
    if (!bare || !tokens.word().equals("DEFAULT")) {
      return new Assignment(place.column(), place.fields(), parts.expression(), place.offset());
    }
    if (!place.fields().isEmpty()) {
      throw tokens.error(SqlState.INVALID_STATEMENT, "A field has no default; only a column has");
    }
    tokens.take();
    return place;
  }
}
