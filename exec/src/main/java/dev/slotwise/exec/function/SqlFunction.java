package dev.slotwise.exec.function;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a public static method as an SQL function. It is never called with a NULL argument. Its
 * Java parameters are, in order:
 *
 * <ol>
 *   <li>optionally a {@link FunctionContext};
 *   <li>the SQL arguments: {@code boolean} for BOOL, {@code double} for FLOAT64, the address of a
 *       view as a {@code long} for STRING and BYTES, and the stored {@code long} for the rest. A
 *       STRING or BYTES argument may instead be of a class with {@code public static T prepare(long
 *       view)}, which is called again only when the value changes;
 *   <li>optionally {@code int}s: the scale of each DECIMAL argument and then, for a DECIMAL result,
 *       its precision and scale; or else optionally {@code Type}s: of each argument and then of the
 *       result, or as many of these as it wants.
 * </ol>
 *
 * <p>ARRAY and STRUCT are views too, read by {@link dev.slotwise.exec.nested.Nested} and made by
 * {@link FunctionContext#builder}. A signature may say {@code ARRAY<STRING>}. Its plain {@code
 * ARRAY}s all have one element type, whichever it is, and a result of {@code T} is such an element,
 * returned as a view of its bytes. {@code VIEW} stands for each kind that is a view.
 *
 * <p>{@code ANY} is one value of any type and {@code ANY...} is any number of them. They come as
 * the fields of one STRUCT, so they may be NULL. Such a function has only one signature.
 *
 * <p>A signature with DECIMAL in it has a method that takes and returns decimals as {@link
 * dev.slotwise.exec.type.Int128}, and usually a twin that uses {@code long} and throws {@link
 * ArithmeticException} when 64 bits are too few. Every other failure is a {@link
 * dev.slotwise.exec.error.QueryException}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface SqlFunction {
  /** The signatures that the method serves, such as {@code SUBSTR(STRING, INT64) -> STRING}. */
  String[] value();

  /** One sentence for the function reference. One method of each name has it. */
  String doc() default "";

  /** Whether some arguments make it fail, so that it must not see rows that the query excludes. */
  boolean fails() default false;

  /** Whether it may return NULL, through {@link FunctionContext#returnNull}. */
  boolean nullable() default false;

  /** What else its result depends on. */
  Volatility volatility() default Volatility.IMMUTABLE;

  /** How the type of a DECIMAL result follows from the arguments. */
  DecimalRule decimal() default DecimalRule.FIRST;
}
