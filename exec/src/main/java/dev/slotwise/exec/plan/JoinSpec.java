package dev.slotwise.exec.plan;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.type.Type;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * The meaning of a join. Expressions and {@code output} count the probe columns, then the build
 * columns, then, for MARK, the mark. A pair matches when all keys and the residual hold. With no
 * keys it is a nested-loop join.
 *
 * @param membership for MARK, the comparison of IN or ANY, and otherwise TRUE. The mark is TRUE if
 *     it is TRUE for some matching pair, else NULL if it is NULL for some, else FALSE.
 * @param output the columns to return, all from a side that the kind returns
 */
public record JoinSpec(
    JoinKind kind,
    List<Type> probeTypes,
    List<Type> buildTypes,
    List<JoinKey> keys,
    Expr residual,
    Expr membership,
    List<Integer> output)
    implements Serializable {

  /** The type of a column as expressions and {@code output} count them. */
  public Type typeOf(int column) {
    int build = column - probeTypes.size();
    if (build < 0) {
      return probeTypes.get(column);
    }
    return build < buildTypes.size() ? buildTypes.get(build) : Type.BOOL;
  }

  public List<Type> outputTypes() {
    return output.stream().map(this::typeOf).toList();
  }

  /** The same join with the sides exchanged. */
  public JoinSpec swapped() {
    IntUnaryOperator moved =
        column ->
            column < probeTypes.size() ? column + buildTypes.size() : column - probeTypes.size();
    return new JoinSpec(
        kind.swapped(),
        buildTypes,
        probeTypes,
        keys.stream().map(key -> new JoinKey(key.build(), key.probe(), key.nullsMatch())).toList(),
        Exprs.renumber(residual, moved),
        membership,
        output.stream().map(moved::applyAsInt).toList());
  }
}
