package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.plan.JoinKey;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.plan.JoinSpec;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;

/**
 * A join as it is run.
 *
 * @param nullAware whether the only key is the comparison of an IN, so that a NULL on either side
 *     makes an unmatched row's mark NULL
 */
public record JoinShape(JoinSpec spec, boolean nullAware) {
  /** Hashes on the comparison of an uncorrelated IN, which is otherwise a nested loop. */
  public static JoinShape of(JoinSpec spec) {
    if (spec.kind() == JoinKind.MARK
        && spec.keys().isEmpty()
        && spec.residual().equals(Expr.TRUE)
        && spec.membership() instanceof Expr.Call call
        && call.name().equals("=")
        && call.arguments().get(0) instanceof Expr.Column left
        && call.arguments().get(1) instanceof Expr.Column right
        && left.type().scale() == right.type().scale()) {
      int probe = Math.min(left.index(), right.index());
      int build = Math.max(left.index(), right.index()) - spec.probeTypes().size();
      if (probe < spec.probeTypes().size() && build >= 0) {
        return new JoinShape(
            new JoinSpec(
                JoinKind.MARK,
                spec.probeTypes(),
                spec.buildTypes(),
                List.of(new JoinKey(probe, build, false)),
                Expr.TRUE,
                Expr.TRUE,
                spec.output()),
            true);
      }
    }
    return new JoinShape(spec, false);
  }

  public JoinKind kind() {
    return spec.kind();
  }

  public int[] probeKeys() {
    return spec.keys().stream().mapToInt(JoinKey::probe).toArray();
  }

  public int[] buildKeys() {
    return spec.keys().stream().mapToInt(JoinKey::build).toArray();
  }

  /** Whether a column's values fit in a long, as bitmaps and Bloom filters need. */
  public static boolean isNarrowInteger(Type type) {
    return type.kind().isInteger() && type.maxWidth() <= 8;
  }

  JoinShape swapped() {
    return new JoinShape(spec.swapped(), false);
  }

  JoinShape withKind(JoinKind kind) {
    return new JoinShape(
        new JoinSpec(
            kind,
            spec.probeTypes(),
            spec.buildTypes(),
            spec.keys(),
            spec.residual(),
            spec.membership(),
            spec.output()),
        nullAware);
  }

  /** Whether all that matters of a match is that the keys are equal. */
  boolean matchesOnKeysAlone() {
    return spec.residual().equals(Expr.TRUE) && spec.membership().equals(Expr.TRUE);
  }

  /** Whether the output has a column of the build side. */
  boolean outputsBuild() {
    int first = spec.probeTypes().size();
    return spec.output().stream()
        .anyMatch(column -> column >= first && column < first + spec.buildTypes().size());
  }

  /** What a candidate pair must pass, given whether the index has already compared the keys. */
  Expr pairCondition(boolean keysCompared) {
    List<Expr> conditions = new ArrayList<>();
    for (JoinKey key : keysCompared ? List.<JoinKey>of() : spec.keys()) {
      Expr probe = new Expr.Column(key.probe(), spec.probeTypes().get(key.probe()));
      Expr build =
          new Expr.Column(
              spec.probeTypes().size() + key.build(), spec.buildTypes().get(key.build()));
      conditions.add(
          key.nullsMatch()
              ? Exprs.special(Expr.Form.NOT_DISTINCT, Type.BOOL, probe, build)
              : Exprs.call("=", Type.BOOL, probe, build));
    }
    conditions.add(spec.residual());
    return Exprs.and(conditions);
  }
}
