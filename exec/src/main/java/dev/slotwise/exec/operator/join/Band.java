package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.plan.JoinSpec;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Inequalities of a join's condition, as ranges that must overlap for a pair to match: the build
 * row's from {@code low} to {@code high}, and the probe row's likewise. An absent end is open. Each
 * expression counts the columns of its own side.
 */
record Band(@Nullable Limit low, @Nullable Limit high) {
  /** Functions that are cheap, have no effects, and fail only in ways that SAFE catches. */
  private static final Pattern HARMLESS =
      Pattern.compile("[-+*/]|CAST|.*(DATE|TIME).*_(ADD|SUB).*");

  /** One end of the build row's range, and the other end of the probe row's. */
  record Limit(Expr build, Expr probe) {
    boolean isLike(Limit other) {
      return Exprs.columns(build).equals(Exprs.columns(other.build))
          || Exprs.columns(probe).equals(Exprs.columns(other.probe));
    }
  }

  /** Null if the condition has no inequality between the sides. */
  static @Nullable Band of(JoinSpec spec) {
    int probeWidth = spec.probeTypes().size();
    List<Limit> lows = new ArrayList<>();
    List<Limit> highs = new ArrayList<>();
    for (Expr conjunct : Exprs.conjuncts(spec.residual())) {
      if (conjunct instanceof Expr.Call call && call.name().matches("[<>]=?") && isUsable(call)) {
        for (int side = 0; side < 2; side++) {
          Expr build = call.arguments().get(side);
          Expr probe = call.arguments().get(1 - side);
          int probeEnd = Exprs.columns(probe).length();
          if (Exprs.columns(build).nextSetBit(0) >= probeWidth
              && probeEnd > 0
              && probeEnd <= probeWidth) {
            (call.name().startsWith("<") == (side == 0) ? lows : highs)
                .add(new Limit(Exprs.renumber(build, column -> column - probeWidth), probe));
          }
        }
      }
    }
    for (Limit low : lows) {
      for (Limit high : highs) {
        if (low.isLike(high)) {
          return new Band(low, high);
        }
      }
    }
    return lows.isEmpty() && highs.isEmpty()
        ? null
        : new Band(lows.isEmpty() ? null : lows.get(0), highs.isEmpty() ? null : highs.get(0));
  }

  private static boolean isUsable(Expr.Call comparison) {
    Type left = comparison.arguments().get(0).type();
    Type right = comparison.arguments().get(1).type();
    return left.kind() == right.kind()
        && left.scale() == right.scale()
        && (!left.kind().isView() || left.kind() == Kind.STRING || left.kind() == Kind.BYTES)
        && comparison.arguments().stream().allMatch(Band::isHarmless);
  }

  private static boolean isHarmless(Expr expr) {
    if (expr instanceof Expr.Call call) {
      return HARMLESS.matcher(call.name()).matches()
          && !call.type().kind().isView()
          && call.arguments().stream().allMatch(Band::isHarmless);
    }
    return !(expr instanceof Expr.Special);
  }
}
