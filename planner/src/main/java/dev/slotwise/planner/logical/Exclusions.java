package dev.slotwise.planner.logical;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.plan.Frame;
import dev.slotwise.exec.plan.Frame.Part;
import dev.slotwise.exec.plan.WindowCall;
import dev.slotwise.exec.plan.WindowCall.Op;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Computes a function over a frame with a hole, from its values over the parts around the hole. */
public final class Exclusions {
  /** What EXCLUDE leaves of a frame, in order. */
  public enum Exclusion {
    NO_OTHERS(Part.ALL),
    CURRENT_ROW(Part.BEFORE_ROW, Part.AFTER_ROW),
    GROUP(Part.BEFORE_PEERS, Part.AFTER_PEERS),
    TIES(Part.BEFORE_PEERS, Part.ROW, Part.AFTER_PEERS);

    @SuppressWarnings("ImmutableEnumChecker") // List.of gives an immutable list.
    private final List<Part> parts;

    Exclusion(Part... parts) {
      this.parts = List.of(parts);
    }
  }

  private Exclusions() {}

  /** {@code over} gives the column of a call that has no hole. */
  static Expr of(
      WindowCall call, Exclusion exclusion, Calls calls, Function<WindowCall, Expr> over) {
    if (exclusion == Exclusion.NO_OTHERS) {
      return over.apply(call);
    }
    List<Expr> values =
        exclusion.parts.stream()
            .map(part -> over.apply(call.over(call.frame().part(part))))
            .toList();
    if (call.op() == Op.FIRST_VALUE || call.op() == Op.LAST_VALUE) {
      List<Expr> choice = new ArrayList<>();
      for (int i = 0; i < values.size(); i++) {
        int at = call.op() == Op.FIRST_VALUE ? i : values.size() - 1 - i;
        Frame part = call.frame().part(exclusion.parts.get(at));
        List<Integer> counted = call.ignoreNulls() ? call.arguments() : List.of();
        Expr rows =
            over.apply(
                new WindowCall(
                    Op.COUNT, counted, List.of(), Plans.integer(1), false, part, Type.INT64));
        choice.addAll(List.of(calls.bind(">", rows, Plans.integer(0)), values.get(at)));
      }
      return calls.bind("CASE", Plans.concat(choice, List.of(Coercion.NULL)));
    }
    return values.stream().reduce((a, b) -> merged(call, a, b, calls)).orElseThrow();
  }

  private static Expr merged(WindowCall call, Expr a, Expr b, Calls calls) {
    Expr both =
        switch (call.op()) {
          case COUNT, SUM -> calls.bind("+", a, b);
          case MIN, MAX ->
              call.type().kind() == Kind.FLOAT64
                  ? calls.bind(call.op() == Op.MIN ? "LEAST" : "GREATEST", a, b)
                  : calls.bind("IF", calls.bind(call.op() == Op.MIN ? "<" : ">", a, b), a, b);
          case ANY_VALUE -> a;
          case COMBINE -> {
            Expr states =
                Exprs.call("$FOLD_COMBINE", Type.BYTES, calls.nested().array(null, List.of(a, b)));
            Expr either = calls.bind("OR", calls.bind("IS NULL", a), calls.bind("IS NULL", b));
            yield calls.bind("IF", either, Coercion.NULL, states);
          }
          default -> throw unsupported(call.op().name());
        };
    return calls.bind("COALESCE", both, a, b);
  }

  static QueryException unsupported(String with) {
    return new QueryException(
        SqlState.UNSUPPORTED, "EXCLUDE in the frame of " + with + " is not supported yet");
  }
}
