package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.parse.grammar.SetByName;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.validate.QueryRewriter.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSetOperator;
import org.jspecify.annotations.Nullable;

/** The UNION of a query under WITH RECURSIVE. Its first operand, the seed, decides the types. */
final class RecursiveUnion {
  private final QueryRewriter queries;
  private final SqlIdentifier name;
  private final Query seed;
  private final @Nullable Scope outer;

  /** Null until the last operand is found to read the query itself. */
  private WithPlans.@Nullable Recursion recursion;

  RecursiveUnion(QueryRewriter queries, SqlIdentifier name, Query seed, @Nullable Scope outer) {
    this.queries = queries;
    this.name = name;
    this.seed = seed;
    this.outer = outer;
  }

  /** What the query's own name means in the last operand. */
  Query lastRound(SqlIdentifier use) {
    if (recursion == null) {
      List<Type> types =
          IntStream.range(0, seed.names().size())
              .mapToObj(i -> widened(queries.types().ofColumn(seed.node(), i, outer)))
              .toList();
      recursion = new WithPlans.Recursion(name.getSimple(), types, Place.of(queries.syntax, name));
    }
    WithPlans.Recursion own = recursion;
    return queries.read(use, sources -> sources.leaf(seed.names(), own.types, own::lastRound));
  }

  /** The digits of a literal say nothing of how far the values will grow. */
  private static Type widened(Type type) {
    if (type.equals(Coercion.UNTYPED)) {
      return Type.INT64;
    }
    return type.kind() == Kind.DECIMAL ? Type.decimal(Type.MAX_PRECISION, type.scale()) : type;
  }

  Query with(Query step, SqlCall union) {
    SqlSetOperator operator = (SqlSetOperator) union.getOperator();
    if (operator instanceof SetByName) {
      throw queries.syntax.unsupported("Under WITH RECURSIVE, a UNION by name", union);
    }
    SqlNode last = union.operand(1);
    Query plain = queries.setOperation(operator, seed, step, last);
    if (recursion == null) {
      return plain;
    }
    String id = "r" + queries.syntax.offset(name);
    queries.withPlans.addRecursion(id, recursion);
    Query both =
        queries.setOperation(
            operator,
            converted(seed, recursion.types, id + "seed", name),
            converted(step, recursion.types, id + "step", last),
            last);
    FromRewriter.From from = FromRewriter.item(both, id, List.of());
    return new Query(SqlNodes.select(columns(from, name), from.node()), seed.names());
  }

  private Query converted(Query operand, List<Type> types, String id, SqlNode origin) {
    FromRewriter.From from = FromRewriter.item(operand, id, List.of());
    ExpressionRewriter expressions = expressions(from);
    List<SqlNode> values = new ArrayList<>();
    for (SqlNode column : columns(from, origin)) {
      int position = values.size();
      Type type = types.get(position);
      values.add(
          expressions.call(
              "ROUND AS " + type, origin, List.of(column), a -> convert(a.get(0), type, position)));
    }
    return new Query(SqlNodes.select(values, from.node()), operand.names());
  }

  private Expr convert(Expr value, Type type, int position) {
    Type common = Coercion.common(type, value.type());
    if (common == null
        || common.kind() != type.kind()
        || (type.kind().isNested() && !common.equals(type))) {
      throw new QueryException(
          SqlState.TYPE_MISMATCH,
          "Column %d of %s starts as %s, but later rounds give %s; CAST it in the first operand of the UNION"
              .formatted(position + 1, name, type, value.type()));
    }
    return queries.calls.coercion().convert(value, type);
  }

  private List<SqlNode> columns(FromRewriter.From from, SqlNode origin) {
    ExpressionRewriter expressions = expressions(from);
    return from.entries().stream()
        .map(entry -> expressions.reference(entry, false, origin))
        .toList();
  }

  private ExpressionRewriter expressions(FromRewriter.From from) {
    return new ExpressionRewriter(queries, new Scope(outer, from.items(), from.entries()));
  }
}
