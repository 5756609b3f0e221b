package dev.slotwise.exec.expr;

import dev.slotwise.exec.type.Type;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A scalar expression over the columns of a batch. There is no implicit conversion: operands have
 * exactly the kinds that their function declares, and branches have exactly the type of the whole.
 */
public sealed interface Expr extends Serializable {
  Literal TRUE = new Literal(true, Type.BOOL);
  Literal FALSE = new Literal(false, Type.BOOL);

  Type type();

  /** A column of the input, by position. */
  record Column(int index, Type type) implements Expr {
    /** Written out for the reason that {@link Type#equals} is. */
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Column that && index == that.index && type.equals(that.type);
    }

    @Override
    public int hashCode() {
      return index * 31 + type.hashCode();
    }
  }

  /** A constant in the boxed form of its kind. */
  record Literal(@Nullable Object value, Type type) implements Expr {}

  /** A value given when the job starts, counted from 0. */
  record Parameter(int index, Type type) implements Expr {}

  /**
   * A function or operator, found by its name, its arguments' kinds and its result's kind. It is
   * NULL if any argument is. Operators go by their SQL spelling, such as {@code +}, {@code <>},
   * {@code NOT} and {@code LIKE}; a cast is {@code CAST}.
   */
  record Call(String name, List<Expr> arguments, Type type) implements Expr {}

  /** A form that has its own rule for NULLs or for which operands it evaluates. */
  record Special(Form form, List<Expr> arguments, Type type) implements Expr {}

  /** The forms of {@link Special}. */
  enum Form {
    /** Two or more operands, left to right, stopping at the first FALSE. */
    AND,
    /** Two or more operands, left to right, stopping at the first TRUE. */
    OR,
    IS_NULL,
    /** Two operands of one kind. NULL matches NULL, and NaN matches NaN. */
    NOT_DISTINCT,
    /** Pairs of condition and result, then the ELSE result. Only the taken result is evaluated. */
    CASE,
    /** The first operand that is not NULL; later ones are not evaluated. */
    COALESCE,
    /** A value, then one or more literals or parameters of its kind and scale. */
    IN,
    /**
     * One {@link Call}, which gives NULL where it would fail with SQLSTATE class 22. Failures of
     * its arguments still count.
     */
    SAFE,
    /** As {@link #SAFE}, but gives whether the call would fail. */
    FAILS,
    /** An ARRAY or STRUCT of the operands, any of which may be NULL. It is never NULL itself. */
    NEST,
    /**
     * A literal that numbers this loop, an ARRAY that is not NULL, a condition and a value. It is
     * the ARRAY of the value for each element that passes the condition, and never NULL. Those two
     * read the element by calls of {@code $EACH_ELEMENT} and {@code $EACH_OFFSET} with that number.
     */
    EACH
  }
}
