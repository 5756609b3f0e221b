package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.parse.grammar.SetByName;
import dev.slotwise.planner.parse.grammar.Trees;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.text.Tokens;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.validate.QueryRewriter.Query;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Puts the columns of two queries in one order, for BY NAME and CORRESPONDING. */
final class ColumnsByName {
  private final QueryRewriter queries;
  private final @Nullable Scope outer;
  private final SqlNode origin;
  private final List<String> listed = new ArrayList<>();

  /** FULL, LEFT, INNER or STRICT. */
  private final String mode;

  ColumnsByName(QueryRewriter queries, SetByName operator, @Nullable Scope outer) {
    this.queries = queries;
    this.outer = outer;
    this.origin = new Trees(operator.position).none();
    Tokens tokens = new Tokens(queries.syntax.source(origin));
    Set<String> words = new HashSet<>();
    while (tokens.peek().category() != Token.Category.END && !tokens.accept("(")) {
      words.add(tokens.word());
      tokens.take();
    }
    while (tokens.peek().category() != Token.Category.END) {
      listed.add(tokens.name());
      if (!tokens.accept(")")) {
        tokens.expect(",");
      }
    }
    this.mode =
        Stream.of("FULL", "LEFT", "INNER", "STRICT")
            .filter(words::contains)
            .findFirst()
            .orElse(words.contains("OUTER") ? "FULL" : words.contains("NAME") ? "STRICT" : "INNER");
  }

  List<Query> align(Query left, Query right) {
    List<String> names = listed.isEmpty() ? columns(left, right) : listed;
    for (String name : names) {
      boolean inLeft = has(left.names(), name);
      boolean inRight = has(right.names(), name);
      if (!(mode.equals("FULL") ? inLeft || inRight : inLeft && (inRight || mode.equals("LEFT")))) {
        throw error(
            "Only one side has a column "
                + name
                + "; to fill it with NULLs, write FULL OUTER before the operator");
      }
    }
    if (names.stream().noneMatch(name -> has(right.names(), name))) {
      throw error("The two sides have no column in common");
    }
    return List.of(project(left, names, "left"), project(right, names, "right"));
  }

  private List<String> columns(Query left, Query right) {
    if (Stream.of(left, right)
        .flatMap(side -> side.names().stream())
        .anyMatch(name -> name.isEmpty() || name.equals(Scope.VALUE))) {
      throw error("To be matched by name, each column needs one");
    }
    List<String> names = new ArrayList<>(left.names());
    if (mode.equals("INNER")) {
      names.removeIf(name -> !has(right.names(), name));
    } else if (!mode.equals("LEFT")) {
      right.names().stream().filter(name -> !has(left.names(), name)).forEach(names::add);
    }
    return names;
  }

  private Query project(Query side, List<String> names, String which) {
    FromRewriter.From from =
        FromRewriter.item(side, which + queries.syntax.offset(origin), List.of());
    Scope scope = new Scope(outer, from.items(), from.entries());
    ExpressionRewriter expressions = new ExpressionRewriter(queries, scope);
    List<SqlNode> values = new ArrayList<>();
    for (String name : names) {
      List<Scope.Entry> found = scope.find(List.of(), name);
      if (found.size() > 1) {
        throw error("The " + which + " side has several columns named " + name);
      }
      values.add(
          found.isEmpty()
              ? ExpressionRewriter.constant(Coercion.NULL, origin)
              : expressions.reference(found.get(0), false, origin));
    }
    return new Query(SqlNodes.select(values, from.node()), names);
  }

  private static boolean has(List<String> names, String name) {
    return names.stream().anyMatch(name::equalsIgnoreCase);
  }

  private QueryException error(String message) {
    return queries.syntax.error(SqlState.INVALID_STATEMENT, message, origin);
  }
}
