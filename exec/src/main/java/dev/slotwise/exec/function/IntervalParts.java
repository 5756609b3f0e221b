package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.text.Interval;
import org.jspecify.annotations.Nullable;

/** The casts of INTERVAL, and EXTRACT from one. */
public final class IntervalParts {
  private IntervalParts() {}

  @SqlFunction("CAST(INTERVAL) -> STRING")
  public static long toText(FunctionContext context, Interval value) {
    return Views.of(value.toString(), context.arena());
  }

  @SqlFunction(value = "CAST(STRING) -> INTERVAL", fails = true)
  public static long ofText(FunctionContext context, long view) {
    return parsed(context, Interval.parse(Views.toText(view)), view);
  }

  static long parsed(FunctionContext context, @Nullable Interval value, long view) {
    if (value == null) {
      throw new QueryException(
          SqlState.BAD_DATETIME,
          Failures.quote(view)
              + " is not a valid INTERVAL; its fields are written Y-M D H:M:S[.ffffff]");
    }
    return Views.of(value.toBytes(), context.arena());
  }

  @SqlFunction("$EXTRACT_YEAR(INTERVAL) -> INT64")
  public static long year(Interval value) {
    return value.months() / 12;
  }

  @SqlFunction("$EXTRACT_MONTH(INTERVAL) -> INT64")
  public static long month(Interval value) {
    return value.months() % 12;
  }

  @SqlFunction("$EXTRACT_DAY(INTERVAL) -> INT64")
  public static long day(Interval value) {
    return value.days();
  }

  @SqlFunction("$EXTRACT_HOUR(INTERVAL) -> INT64")
  public static long hour(Interval value) {
    return value.micros() / Civil.HOUR;
  }

  @SqlFunction("$EXTRACT_MINUTE(INTERVAL) -> INT64")
  public static long minute(Interval value) {
    return value.micros() / Civil.MINUTE % 60;
  }

  @SqlFunction("$EXTRACT_SECOND(INTERVAL) -> INT64")
  public static long second(Interval value) {
    return value.micros() / Civil.SECOND % 60;
  }

  @SqlFunction("$EXTRACT_MILLISECOND(INTERVAL) -> INT64")
  public static long millisecond(Interval value) {
    return value.micros() / Civil.MILLISECOND % 1000;
  }

  @SqlFunction("$EXTRACT_MICROSECOND(INTERVAL) -> INT64")
  public static long microsecond(Interval value) {
    return value.micros() % Civil.SECOND;
  }
}
