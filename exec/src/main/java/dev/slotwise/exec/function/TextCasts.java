package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.text.NumberParser;
import dev.slotwise.exec.text.TimeParser;
import dev.slotwise.exec.text.Utf8;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;

/** Casts to and from STRING. */
public final class TextCasts {
  private TextCasts() {}

  @SqlFunction("CAST(BOOL) -> STRING")
  public static long boolToString(FunctionContext context, boolean value) {
    return context.printer().bool(value).takeView(context.arena());
  }

  @SqlFunction("CAST(INT64) -> STRING")
  public static long longToString(FunctionContext context, long value) {
    return context.printer().integer(value).takeView(context.arena());
  }

  @SqlFunction("CAST(FLOAT64) -> STRING")
  public static long doubleToString(FunctionContext context, double value) {
    return context.printer().real(value).takeView(context.arena());
  }

  @SqlFunction("CAST(DECIMAL) -> STRING")
  public static long narrowToString(FunctionContext context, long value, int scale) {
    return context.printer().decimal(value, scale).takeView(context.arena());
  }

  @SqlFunction("CAST(DECIMAL) -> STRING")
  public static long wideToString(FunctionContext context, Int128 value, int scale) {
    return context.printer().decimal(value, scale).takeView(context.arena());
  }

  @SqlFunction("CAST(DATE) -> STRING")
  public static long dateToString(FunctionContext context, long value) {
    return context.printer().date(value).takeView(context.arena());
  }

  @SqlFunction("CAST(TIME) -> STRING")
  public static long timeToString(FunctionContext context, long value) {
    return context.printer().time(value).takeView(context.arena());
  }

  @SqlFunction("CAST(DATETIME) -> STRING")
  public static long datetimeToString(FunctionContext context, long value) {
    return context.printer().datetime(value).takeView(context.arena());
  }

  @SqlFunction(value = "CAST(TIMESTAMP) -> STRING", volatility = Volatility.STABLE)
  public static long timestampToString(FunctionContext context, long value) {
    return context
        .printer()
        .timestamp(value, context.clock().offset(value))
        .takeView(context.arena());
  }

  @SqlFunction(value = "CAST(BYTES) -> STRING", fails = true)
  public static long bytesToString(long view) {
    if (!Utf8.isValid(Views.data(view), Views.length(view))) {
      throw new QueryException(
          SqlState.BAD_CAST, "Cannot cast BYTES to STRING: they are not valid UTF-8");
    }
    return view;
  }

  @SqlFunction("CAST(STRING) -> BYTES")
  public static long stringToBytes(long view) {
    return view;
  }

  @SqlFunction(value = "CAST(STRING) -> BOOL", fails = true)
  public static boolean stringToBool(FunctionContext context, long view) {
    NumberParser parser = context.numbers();
    if (!parser.parseBool(Views.data(view), Views.length(view))) {
      throw badNumber(view, Type.BOOL, false);
    }
    return parser.longValue() != 0;
  }

  @SqlFunction(value = "CAST(STRING) -> INT64", fails = true)
  public static long stringToLong(FunctionContext context, long view) {
    NumberParser parser = context.numbers();
    long data = Views.data(view);
    int length = Views.length(view);
    if (!parser.parseLong(data, length)
        && (parser.outOfRange() || !parser.parseHexLong(data, length))) {
      throw badNumber(view, Type.INT64, parser.outOfRange());
    }
    return parser.longValue();
  }

  @SqlFunction(value = "CAST(STRING) -> FLOAT64", fails = true)
  public static double stringToDouble(FunctionContext context, long view) {
    NumberParser parser = context.numbers();
    if (!parser.parseDouble(Views.data(view), Views.length(view))) {
      throw badNumber(view, Type.FLOAT64, false);
    }
    return parser.doubleValue();
  }

  @SqlFunction("CAST(STRING) -> DECIMAL")
  public static long stringToNarrow(FunctionContext context, long view, int precision, int scale) {
    return NumberCasts.narrow(stringToWide(context, view, precision, scale));
  }

  @SqlFunction(value = "CAST(STRING) -> DECIMAL", fails = true)
  public static Int128 stringToWide(FunctionContext context, long view, int precision, int scale) {
    NumberParser parser = context.numbers();
    if (!parser.parseDecimal(Views.data(view), Views.length(view), precision, scale)) {
      throw badNumber(view, Type.decimal(precision, scale), parser.outOfRange());
    }
    return new Int128(parser.highValue(), parser.longValue());
  }

  @SqlFunction(value = "CAST(STRING) -> DATE", fails = true)
  public static long stringToDate(FunctionContext context, long view) {
    long value = context.times().parseDate(Views.data(view), Views.length(view));
    return valid(value, view, Type.DATE, "YYYY-MM-DD");
  }

  @SqlFunction(value = "CAST(STRING) -> TIME", fails = true)
  public static long stringToTime(FunctionContext context, long view) {
    long value = context.times().parseTime(Views.data(view), Views.length(view));
    return valid(value, view, Type.TIME, "HH:MM:SS[.ffffff]");
  }

  @SqlFunction(
      value = {"CAST(STRING) -> DATETIME", "DATETIME(STRING) -> DATETIME"},
      fails = true)
  public static long stringToDatetime(FunctionContext context, long view) {
    long value = context.times().parseDatetime(Views.data(view), Views.length(view));
    return valid(value, view, Type.DATETIME, "YYYY-MM-DD[ HH:MM:SS[.ffffff]]");
  }

  @SqlFunction(
      value = {"CAST(STRING) -> TIMESTAMP", "TIMESTAMP(STRING) -> TIMESTAMP"},
      fails = true,
      volatility = Volatility.STABLE)
  public static long stringToTimestamp(FunctionContext context, long view) {
    long value =
        context.times().parseTimestamp(Views.data(view), Views.length(view), context.clock());
    return valid(value, view, Type.TIMESTAMP, "YYYY-MM-DD[ HH:MM:SS[.ffffff]][+HH[:MM]]");
  }

  private static long valid(long value, long view, Type type, String form) {
    if (value == TimeParser.INVALID) {
      throw badTime(view, type, form);
    }
    return value;
  }

  private static QueryException badTime(long view, Type type, String form) {
    return new QueryException(
        SqlState.BAD_DATETIME,
        Failures.quote(view) + " is not a valid " + type + "; the form is " + form);
  }

  private static QueryException badNumber(long view, Type type, boolean outOfRange) {
    return outOfRange
        ? Failures.outOfRange(Failures.quote(view), type)
        : new QueryException(SqlState.BAD_CAST, Failures.quote(view) + " is not a valid " + type);
  }
}
