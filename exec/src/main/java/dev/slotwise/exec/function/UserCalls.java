package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.nested.NestedBuilder;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;

/** The calls that stand for users' functions. The first argument of each gives the name. */
public final class UserCalls {
  /** Of a {@link UserCode} and a STRUCT of arguments; it gives a STRUCT of the result. */
  public static final String JAVA = "$JAVA_FUNCTION";

  /** Of a name and the value of an SQL function's body, which it only marks for plans to show. */
  public static final String SQL = "$SQL_FUNCTION";

  private UserCalls() {}

  @SqlFunction(
      value = JAVA + "(INT64, STRUCT) -> STRUCT",
      fails = true,
      volatility = Volatility.VOLATILE)
  public static long java(
      FunctionContext context,
      UserCode code,
      long arguments,
      Type handle,
      Type given,
      Type result) {
    Object value =
        code.call(BoxedNested.items(given, new ByteString(Views.toBytes(arguments))), context);
    NestedBuilder out = context.builder().start(Nested.widthIn(result), 1);
    out.addBoxed(result.item(0), value);
    return out.finish();
  }

  @SqlFunction({
    SQL + "(STRING, INT64) -> INT64",
    SQL + "(STRING, DECIMAL) -> DECIMAL",
    SQL + "(STRING, DATE) -> DATE",
    SQL + "(STRING, TIME) -> TIME",
    SQL + "(STRING, DATETIME) -> DATETIME",
    SQL + "(STRING, TIMESTAMP) -> TIMESTAMP",
    SQL + "(STRING, VIEW) -> VIEW"
  })
  public static long marked(long name, long value) {
    return value;
  }

  @SqlFunction(SQL + "(STRING, DECIMAL) -> DECIMAL")
  public static Int128 markedDecimal(long name, Int128 value) {
    return value;
  }

  @SqlFunction(SQL + "(STRING, FLOAT64) -> FLOAT64")
  public static double markedDouble(long name, double value) {
    return value;
  }

  @SqlFunction(SQL + "(STRING, BOOL) -> BOOL")
  public static boolean markedBool(long name, boolean value) {
    return value;
  }
}
