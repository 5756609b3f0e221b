package dev.slotwise.exec.function;

import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One signature of a function, and the methods that compute it.
 *
 * @param narrow the method that has decimals as {@code long}, if there is one
 * @param wide the method that has decimals as {@code Int128}; with no decimals, the same method
 */
public record Overload(
    String name,
    List<Kind> arguments,
    Kind result,
    @Nullable Method narrow,
    Method wide,
    boolean fails,
    boolean nullable,
    Volatility volatility,
    DecimalRule decimal,
    String doc) {

  /** The result's type for arguments of these types. A cast's is chosen by its caller instead. */
  public Type resultType(List<Type> argumentTypes) {
    return result == Kind.DECIMAL ? decimal.apply(argumentTypes) : Type.of(result);
  }
}
