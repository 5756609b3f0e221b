package dev.slotwise.planner.logical;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.plan.AggregateCall.Op;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Folder;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes a subquery that only filters and computes over an outer row's array as an expression with
 * a loop in it. That needs no join, and runs only for the rows and branches that reach it.
 */
final class ElementQuery {
  /** A longer constant array is better hashed than searched for each row. */
  private static final int LONGEST_CONSTANT = 32;

  private static final int LARGEST = 2_000;

  private final Calls calls;
  private final Folder folder;
  private final Node rows;

  private ElementQuery(PlanBuilder builder, Node rows) {
    this.calls = builder.calls();
    this.folder = builder.folder();
    this.rows = rows;
  }

  /** Null unless the plan is such a subquery. */
  static @Nullable ElementQuery of(PlanBuilder builder, Node rows) {
    Node node = rows;
    Node.Unnest first = null;
    int size = 1;
    while (node instanceof Node.Compute
        || node instanceof Node.Filter
        || node instanceof Node.Sort
        || node instanceof Node.Unnest) {
      if (node instanceof Node.Unnest unnest && unnest.outer()) {
        return null;
      }
      first = node instanceof Node.Unnest unnest ? unnest : first;
      int own = node.reads().stream().mapToInt(Plans::size).sum();
      // Written into what reads it, a computed value may be there many times.
      size = node instanceof Node.Compute ? own + size * Math.max(1, own / 16) * 2 : own + size;
      if (size > LARGEST || node.reads().stream().anyMatch(Functions::isVolatile)) {
        return null;
      }
      node = node.inputs().get(0);
    }
    if (first == null || !node.equals(Node.ONE_ROW) || !Plans.hasFreeColumns(rows)) {
      return null;
    }
    boolean suits =
        first.array() instanceof Expr.Literal literal
            ? literal.value() == null || BoxedNested.count(literal.value()) <= LONGEST_CONSTANT
            : !Plans.ids(first.array()).isEmpty();
    return suits ? new ElementQuery(builder, rows) : null;
  }

  Expr exists() {
    return calls.bind(">", count(Expr.TRUE), Plans.integer(0));
  }

  /** TRUE if a test is for some row, or else NULL if it is for some. */
  Expr any(Expr test) {
    return calls.nested().contains(Expr.TRUE, array(Expr.TRUE, test));
  }

  /** The value of a measure over the rows. */
  Expr measure(Node.Measure measure) {
    Column argument = measure.argument();
    if (argument == null) {
      return count(Expr.TRUE);
    }
    Expr present = folder.not(calls.bind("IS NULL", argument));
    if (measure.op() == Op.COUNT) {
      return count(present);
    }
    Expr values = array(present, argument);
    Expr item =
        switch (measure.op()) {
          case COMBINE -> Exprs.call("$FOLD_COMBINE", Type.BYTES, values);
          case MIN, MAX, ANY_VALUE ->
              Exprs.call(
                  "$FOLD_EXTREME",
                  Type.BYTES,
                  values,
                  Plans.integer(measure.op() == Op.MAX ? 1 : measure.op() == Op.MIN ? -1 : 0));
          case SUM -> Exprs.call("$FOLD_SUM", Type.BYTES, values);
          case COUNT, MERGE_COUNT ->
              throw new IllegalStateException(measure + " is not over elements");
        };
    return calls.nested().unpack(item, measure.target().type());
  }

  private Expr count(Expr condition) {
    return calls.bind("ARRAY_LENGTH", array(condition, Expr.TRUE));
  }

  /** A value of each row that passes a condition, in the order of the elements. */
  Expr array(Expr last, Expr given) {
    Expr condition = last;
    Expr value = given;
    boolean looped = false;
    for (Node node = rows; node instanceof Node.Unary unary; node = unary.input()) {
      if (node instanceof Node.Filter filter) {
        condition = folder.and(Plans.concat(filter.conditions(), List.of(condition)));
      } else if (node instanceof Node.Compute compute) {
        condition = folder.substitute(condition, compute::valueOf);
        value = folder.substitute(value, compute::valueOf);
      } else if (node instanceof Node.Unnest unnest) {
        Expr each = each(unnest, condition, value);
        value = looped ? Exprs.call("$FLATTEN", value.type(), each) : each;
        condition = Expr.TRUE;
        looped = true;
      }
    }
    return calls.bind("IF", condition, value, calls.nested().nest(value.type(), List.of()));
  }

  private Expr each(Node.Unnest unnest, Expr condition, Expr value) {
    Expr id = Plans.integer(unnest.offset().index());
    Expr element =
        calls.nested().unpack(Exprs.call("$EACH_ELEMENT", Type.BYTES, id), unnest.element().type());
    Function<Column, Expr> current =
        c ->
            c.equals(unnest.element())
                ? element
                : c.equals(unnest.offset()) ? Exprs.call("$EACH_OFFSET", Type.INT64, id) : c;
    return Exprs.special(
        Expr.Form.EACH,
        Type.array(value.type()),
        id,
        calls.nested().orEmpty(unnest.array()),
        Exprs.mapColumns(condition, current),
        Exprs.mapColumns(value, current));
  }
}
