package dev.slotwise.planner.typing;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Type;
import java.util.List;

/** The aggregates that remain once COUNTIF, LOGICAL_AND and the like are spelt in their terms. */
public enum AggregateFunction {
  COUNT,
  SUM,
  AVG,
  MIN,
  MAX,
  ANY_VALUE,
  /** Of the states that a {@link dev.slotwise.exec.function.StateAggregate} makes. */
  COMBINE,
  GROUPING;

  /** The type of the result; fails if the function cannot take these arguments. */
  public Type resultType(List<Type> arguments) {
    if (this == COUNT || this == GROUPING) {
      return Type.INT64;
    }
    Type type = arguments.get(0).equals(Coercion.UNTYPED) ? Type.INT64 : arguments.get(0);
    if (this == MIN || this == MAX) {
      NestedTypes.checkOrdered(type, name());
    }
    if (this != SUM && this != AVG) {
      return type;
    }
    return switch (type.kind()) {
      case INT64 -> this == SUM ? Type.INT64 : Type.FLOAT64;
      case FLOAT64 -> type;
      case DECIMAL ->
          Type.decimal(
              Type.MAX_PRECISION,
              this == SUM ? type.scale() : Math.max(type.scale(), Type.NUMERIC.scale()));
      default ->
          throw new QueryException(SqlState.TYPE_MISMATCH, this + " takes a number, not " + type);
    };
  }
}
