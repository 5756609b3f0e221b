package dev.slotwise.exec.function;

import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.List;

/**
 * How the precision and scale of a DECIMAL result follow from the arguments' types. Every rule
 * gives either room for all possible results or 38 digits, so only those need checking.
 */
public enum DecimalRule {
  /** The type of the first DECIMAL argument. */
  FIRST,
  /** The first DECIMAL argument's type, with one more digit for rounding up. */
  ROUNDED,
  /** No fraction, and room for the first argument rounded up. */
  WHOLE,
  /** NUMERIC, whatever the arguments are. */
  NUMERIC,
  /** Room for either argument. */
  EITHER,
  /** Room for any of three arguments. */
  ALL,
  /** The larger scale, and one more digit than either argument needs. */
  SUM,
  /**
   * The sum of the scales. Only when that is 18 or more, and the product may not fit, are places
   * given up, down to the larger of the two scales or 9. So NUMERIC times NUMERIC is NUMERIC.
   */
  PRODUCT,
  /** The larger of the two scales or 9. */
  QUOTIENT,
  /** No fraction, and room for the quotient. */
  WHOLE_QUOTIENT,
  /** The larger scale, and room for the smaller argument. */
  REMAINDER;

  private static final int LEAST_PLACES = Type.NUMERIC.scale();

  Type apply(List<Type> arguments) {
    List<Type> decimals = arguments.stream().filter(type -> type.kind() == Kind.DECIMAL).toList();
    if (decimals.isEmpty()) {
      return Type.NUMERIC;
    }
    Type left = decimals.get(0);
    Type right = decimals.get(decimals.size() - 1);
    int leftWhole = left.precision() - left.scale();
    int rightWhole = right.precision() - right.scale();
    int scale = Math.max(left.scale(), right.scale());
    return switch (this) {
      case FIRST -> left;
      case NUMERIC -> Type.NUMERIC;
      case ROUNDED -> type(leftWhole + 1, left.scale());
      case WHOLE -> type(leftWhole + Math.min(1, left.scale()), 0);
      case EITHER -> type(Math.max(leftWhole, rightWhole), scale);
      case ALL -> EITHER.apply(List.of(EITHER.apply(decimals), decimals.get(1)));
      case SUM -> type(Math.max(leftWhole, rightWhole) + 1, scale);
      case PRODUCT -> product(leftWhole + rightWhole, left.scale() + right.scale(), scale);
      case QUOTIENT -> type(leftWhole + right.scale(), Math.max(scale, LEAST_PLACES));
      case WHOLE_QUOTIENT -> type(leftWhole + right.scale(), 0);
      case REMAINDER -> type(Math.min(leftWhole, rightWhole), scale);
    };
  }

  private static Type product(int whole, int exactScale, int largerScale) {
    if (exactScale < 2 * LEAST_PLACES) {
      return type(whole, exactScale);
    }
    int fewest = Math.max(largerScale, LEAST_PLACES);
    return type(whole, Math.min(exactScale, Math.max(fewest, Type.MAX_PRECISION - whole)));
  }

  private static Type type(int whole, int scale) {
    return Type.decimal(Math.max(1, Math.min(Type.MAX_PRECISION, whole + scale)), scale);
  }
}
