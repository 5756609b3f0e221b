package dev.slotwise.planner.logical;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.plan.Frame;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.typing.Coercion;
import java.util.List;

/**
 * Gives the offsets of a frame, and the key that they measure, the types that the executor wants.
 */
final class WindowFrames {
  private WindowFrames() {}

  static Windowing.Call typed(Windowing.Call call, Coercion coercion) {
    Frame frame = call.frame();
    List<Windowing.Key> order = call.order();
    Type type = Type.INT64;
    if (frame.measuresKey()) {
      Windowing.Key key = order.get(0);
      Expr value = coercion.settle(key.value());
      type = distanceType(value, frame);
      if (Coercion.coerces(value, Kind.FLOAT64) && value.type().scale() != type.scale()) {
        value = coercion.convert(value, type);
      } else if (type.kind() == Kind.FLOAT64) {
        value = coercion.convert(value, Kind.FLOAT64);
      }
      order = List.of(new Windowing.Key(value, key.descending(), key.nullsFirst()));
    }
    Frame typed =
        frame.start().edge() == Frame.Edge.UNBOUNDED_PRECEDING
                && frame.end().edge() == Frame.Edge.UNBOUNDED_FOLLOWING
            ? Frame.WHOLE
            : new Frame(
                frame.rows(),
                typed(frame.start(), type, coercion),
                typed(frame.end(), type, coercion));
    return new Windowing.Call(
        call.function(),
        call.arguments(),
        call.partition(),
        order,
        typed,
        call.groups(),
        call.exclusion());
  }

  /** The distance between dates is in days, and between times in microseconds. */
  private static Type distanceType(Expr key, Frame frame) {
    if (Coercion.coerces(key, Kind.FLOAT64)) {
      Type common =
          Coercion.common(
              List.of(key, frame.start().offset(), frame.end().offset()),
              "The ordering key and the offsets of a RANGE frame");
      return common.kind() == Kind.DECIMAL
          ? Type.decimal(Type.MAX_PRECISION, common.scale())
          : common;
    }
    return Type.INT64;
  }

  private static Frame.Bound typed(Frame.Bound bound, Type type, Coercion coercion) {
    if (!bound.hasOffset()) {
      return bound;
    }
    if (!Coercion.coerces(bound.offset(), type.kind())) {
      throw new QueryException(
          SqlState.TYPE_MISMATCH,
          "The offset of this frame must be " + type + ", not " + bound.offset().type());
    }
    return new Frame.Bound(bound.edge(), coercion.convert(bound.offset(), type));
  }
}
