package dev.slotwise.planner.validate;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.planner.typing.Calls;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An operand of a choice, which only some rows reach.
 *
 * @param before the operands before it
 */
record Branch(@Nullable Branch around, String choice, List<Expr> before) {
  static final Set<String> CHOICES = Set.of("CASE", "SWITCH", "IF", "COALESCE", "IFNULL");

  /** The condition under which a row gets here. */
  Expr isTaken(Calls calls) {
    Expr own =
        choice.equals("COALESCE") || choice.equals("IFNULL")
            ? calls.bind("AND", before.stream().map(value -> calls.bind("IS NULL", value)).toList())
            : ofCase(calls);
    return around == null ? own : calls.bind("IF", around.isTaken(calls), own, Expr.FALSE);
  }

  /** The same CASE up to here, with TRUE in this place and FALSE for all other results. */
  private Expr ofCase(Calls calls) {
    int first = choice.equals("SWITCH") ? 1 : 0;
    if (before.size() <= first) {
      return Expr.TRUE;
    }
    List<Expr> operands = new ArrayList<>(before);
    for (int result = first + 1; result < operands.size(); result += 2) {
      operands.set(result, Expr.FALSE);
    }
    operands.add(Expr.TRUE);
    if ((operands.size() - first) % 2 == 0) {
      operands.add(Expr.FALSE);
    }
    return calls.bind(first == 0 ? "CASE" : choice, operands);
  }
}
