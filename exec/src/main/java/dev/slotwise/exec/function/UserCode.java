package dev.slotwise.exec.function;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A function that the host program wrote. In an expression it is the value of a literal, which is
 * the first argument of {@link UserCalls#JAVA} and appears nowhere else.
 */
public interface UserCode {
  /** The arguments and the result are in the boxed forms of their kinds. Any thread may call. */
  @Nullable Object call(List<@Nullable Object> arguments, FunctionContext context);

  /** The function's name. */
  @Override
  String toString();
}
