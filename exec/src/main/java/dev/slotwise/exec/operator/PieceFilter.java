package dev.slotwise.exec.operator;

import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Rules out a piece by the conjuncts that read only columns which have one value throughout it. */
final class PieceFilter {
  private final List<Expr> conjuncts;
  private final Environment environment;

  PieceFilter(Expr condition, Environment environment) {
    this.conjuncts = Exprs.conjuncts(condition);
    this.environment = environment;
  }

  /** {@code constants} are boxed values by column. */
  boolean excludes(Map<Integer, @Nullable Object> constants) {
    return !constants.isEmpty()
        && conjuncts.stream().anyMatch(conjunct -> fails(conjunct, constants));
  }

  private boolean fails(Expr conjunct, Map<Integer, @Nullable Object> constants) {
    if (!Exprs.columns(conjunct).stream().allMatch(constants::containsKey)
        || Functions.isVolatile(conjunct)) {
      return false;
    }
    Expr filled =
        Exprs.mapColumns(
            conjunct, column -> new Expr.Literal(constants.get(column.index()), column.type()));
    try {
      return !Objects.equals(environment.evaluate(filled), true);
    } catch (QueryException e) {
      // Another conjunct may keep every row from it, so only the rows can say whether it fails.
      return false;
    }
  }
}
