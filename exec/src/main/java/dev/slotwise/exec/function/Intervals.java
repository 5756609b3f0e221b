package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.text.Interval;
import dev.slotwise.exec.type.Type;

/** Making intervals, and arithmetic with them. */
public final class Intervals {
  private static final String RESULT = "the value with this interval added";

  private Intervals() {}

  private static long view(FunctionContext context, Interval value) {
    return Views.of(value.toBytes(), context.arena());
  }

  @SqlFunction(value = "$INTERVAL_OF(INT64, STRING) -> INTERVAL", fails = true)
  public static long of(FunctionContext context, long count, long unit) {
    return view(context, Interval.of(count, Views.toText(unit)));
  }

  @SqlFunction(value = "$INTERVAL_OF(STRING, STRING, STRING) -> INTERVAL", fails = true)
  public static long ofFields(FunctionContext context, long view, long from, long to) {
    int first = Interval.FIELDS.indexOf(Views.toText(from));
    int last = Interval.FIELDS.indexOf(Views.toText(to));
    if (first < 0 || last <= first) {
      throw Failures.badArgument(
          "An interval's fields go from a larger to a smaller one of "
              + String.join(", ", Interval.FIELDS));
    }
    return IntervalParts.parsed(context, Interval.parse(Views.toText(view), first, last), view);
  }

  @SqlFunction(
      value = "MAKE_INTERVAL(INT64, INT64, INT64, INT64, INT64, INT64) -> INTERVAL",
      fails = true,
      doc =
          "The interval of `year`, `month`, `day`, `hour`, `minute` and `second`, each of which is optional.")
  public static long make(
      FunctionContext context,
      long year,
      long month,
      long day,
      long hour,
      long minute,
      long second) {
    long[] counts = {year, month, day, hour, minute, second};
    Interval sum = new Interval(0, 0, 0);
    for (int i = 0; i < counts.length; i++) {
      sum = sum.plus(Interval.of(counts[i], Interval.FIELDS.get(i)));
    }
    return view(context, sum);
  }

  @SqlFunction(
      value = "JUSTIFY_HOURS(INTERVAL) -> INTERVAL",
      fails = true,
      doc = "The interval with each 24 hours as a day.")
  public static long justifyHours(FunctionContext context, Interval value) {
    long micros = value.days() * Civil.DAY + value.micros();
    return view(context, new Interval(value.months(), micros / Civil.DAY, micros % Civil.DAY));
  }

  @SqlFunction(
      value = "JUSTIFY_DAYS(INTERVAL) -> INTERVAL",
      fails = true,
      doc = "The interval with each 30 days as a month.")
  public static long justifyDays(FunctionContext context, Interval value) {
    long days = 30 * value.months() + value.days();
    return view(context, new Interval(days / 30, days % 30, value.micros()));
  }

  @SqlFunction(
      value = "JUSTIFY_INTERVAL(INTERVAL) -> INTERVAL",
      fails = true,
      doc = "The interval with hours as days and days as months, and with one sign.")
  public static long justify(FunctionContext context, Interval value) {
    long micros = (30 * value.months() + value.days()) * Civil.DAY + value.micros();
    return view(
        context,
        new Interval(micros / Civil.DAY / 30, micros / Civil.DAY % 30, micros % Civil.DAY));
  }

  /** Bytes that compare as the intervals do. */
  @SqlFunction("$INTERVAL_KEY(INTERVAL) -> BYTES")
  public static long key(FunctionContext context, long view) {
    return Views.of(Views.data(view), Interval.KEY_BYTES, context.arena());
  }

  /** The months, days or microseconds, for a position of 0, 1 or 2. */
  @SqlFunction("$INTERVAL_PART(INTERVAL, INT64) -> INT64")
  public static long part(Interval value, long position) {
    return position == 0 ? value.months() : position == 1 ? value.days() : value.micros();
  }

  @SqlFunction(value = "$INTERVAL_OF(INT64, INT64, INT64) -> INTERVAL", fails = true)
  public static long ofParts(FunctionContext context, long months, long days, long micros) {
    return view(context, new Interval(months, days, micros));
  }

  @SqlFunction(value = "$INTERVAL+(INTERVAL, INTERVAL) -> INTERVAL", fails = true)
  public static long plus(FunctionContext context, Interval left, Interval right) {
    return view(context, left.plus(right));
  }

  @SqlFunction(value = "$INTERVAL*(INTERVAL, INT64) -> INTERVAL", fails = true)
  public static long times(FunctionContext context, Interval value, long factor) {
    return view(context, value.times(factor));
  }

  /** What a part leaves over is carried into the next. */
  @SqlFunction(value = "$INTERVAL/(INTERVAL, INT64) -> INTERVAL", fails = true)
  public static long divide(FunctionContext context, Interval value, long divisor) {
    if (divisor == 0) {
      throw Failures.divisionByZero("/", value.toString());
    }
    long days = value.days() + value.months() % divisor * 30;
    long micros = value.micros() + days % divisor * Civil.DAY;
    return view(context, new Interval(value.months() / divisor, days / divisor, micros / divisor));
  }

  @SqlFunction(value = "$INTERVAL+(DATETIME, INTERVAL) -> DATETIME", fails = true)
  public static long addToDatetime(long datetime, Interval value) {
    long moved = TimeAddition.monthsToDatetime(datetime, value.months());
    return Calendar.checkMicros(
        Type.DATETIME, moved + value.days() * Civil.DAY + value.micros(), RESULT);
  }

  @SqlFunction(
      value = "$INTERVAL+(TIMESTAMP, INTERVAL) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE)
  public static long addToTimestamp(FunctionContext context, long instant, Interval value) {
    long moved = TimeAddition.monthsToTimestamp(context, instant, value.months());
    return Calendar.checkMicros(
        Type.TIMESTAMP, moved + value.days() * Civil.DAY + value.micros(), RESULT);
  }

  @SqlFunction("$INTERVAL-(DATE, DATE) -> INTERVAL")
  public static long betweenDates(FunctionContext context, long end, long start) {
    return view(context, new Interval(0, end - start, 0));
  }

  @SqlFunction("$INTERVAL-(DATETIME, DATETIME) -> INTERVAL")
  public static long betweenDatetimes(FunctionContext context, long end, long start) {
    return view(context, new Interval(0, (end - start) / Civil.DAY, (end - start) % Civil.DAY));
  }

  @SqlFunction({
    "$INTERVAL-(TIMESTAMP, TIMESTAMP) -> INTERVAL",
    "$INTERVAL-(TIME, TIME) -> INTERVAL"
  })
  public static long between(FunctionContext context, long end, long start) {
    return view(context, new Interval(0, 0, end - start));
  }
}
