package dev.slotwise.exec.function;

import dev.slotwise.exec.expr.Expr;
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
 * @param written the arguments and then the result, as the signature spells them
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
    String doc,
    List<String> written) {
  /**
   * The kind in {@code ARRAY<kind>} at a position of {@link #written}, or null if there is none.
   */
  public @Nullable Kind element(int position) {
    String type = written.get(position);
    return type.endsWith(">")
        ? Kind.valueOf(type.substring("ARRAY<".length(), type.length() - 1))
        : null;
  }

  /** Whether some expressions have exactly the kinds of the arguments. */
  public boolean takes(List<Expr> given) {
    if (given.size() != arguments.size()) {
      return false;
    }
    for (int i = 0; i < arguments.size(); i++) {
      if (given.get(i).type().kind() != arguments.get(i)) {
        return false;
      }
    }
    return true;
  }

  /** Whether the result is the bytes of an item of the first argument. */
  public boolean returnsItem() {
    return written.get(arguments.size()).equals("T");
  }

  /** The result's type for arguments of these types. A cast's is chosen by its caller instead. */
  public Type resultType(List<Type> argumentTypes) {
    if (result.isNested()) {
      Kind element = element(arguments.size());
      return element == null
          ? argumentTypes.get(arguments.indexOf(result))
          : Type.array(element == Kind.DECIMAL ? decimal.apply(argumentTypes) : Type.of(element));
    }
    return result == Kind.DECIMAL ? decimal.apply(argumentTypes) : Type.of(result);
  }
}
