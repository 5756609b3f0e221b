package dev.slotwise.internal.explain;

import dev.slotwise.exec.plan.Frame;
import dev.slotwise.exec.plan.Window;
import dev.slotwise.exec.plan.WindowCall;
import java.util.ArrayList;
import java.util.List;

/** Spells a window function as SQL does. */
final class WindowText {
  private WindowText() {}

  /** {@code order} is the window's order, already spelt. */
  static String of(WindowCall call, Window window, List<String> columns, String order) {
    ExprText text = new ExprText(columns);
    List<String> arguments = new ArrayList<>(call.arguments().stream().map(columns::get).toList());
    if (call.op().hasConstant()) {
      arguments.add(text.of(call.constant()));
    } else if (call.op() == WindowCall.Op.COUNT && arguments.isEmpty()) {
      arguments.add("*");
    }
    List<String> clauses = new ArrayList<>();
    if (!window.partition().isEmpty()) {
      clauses.add(
          "PARTITION BY "
              + String.join(", ", window.partition().stream().map(columns::get).toList()));
    }
    if (!window.order().isEmpty()) {
      clauses.add("ORDER BY " + order);
    }
    Frame frame = call.frame();
    if (call.op().hasFrame() && !(frame.equals(Frame.WHOLE) && window.order().isEmpty())) {
      clauses.add(
          "%s BETWEEN %s AND %s"
              .formatted(
                  frame.rows() ? "ROWS" : "RANGE",
                  bound(frame.start(), text),
                  bound(frame.end(), text)));
    }
    if (frame.part() != Frame.Part.ALL) {
      clauses.add("ONLY " + frame.part().name().replace('_', ' '));
    }
    return "%s(%s%s%s) OVER (%s)"
        .formatted(
            call.op(),
            call.repeats().isEmpty() ? "" : "DISTINCT ",
            String.join(", ", arguments),
            call.ignoreNulls() ? " IGNORE NULLS" : "",
            String.join(" ", clauses));
  }

  private static String bound(Frame.Bound bound, ExprText text) {
    return (bound.hasOffset() ? text.of(bound.offset()) + " " : "")
        + bound.edge().name().replace('_', ' ');
  }
}
