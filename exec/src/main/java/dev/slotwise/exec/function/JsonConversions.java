package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.json.Json;
import dev.slotwise.exec.json.JsonReader;
import dev.slotwise.exec.json.JsonText;
import dev.slotwise.exec.text.NumberParser;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.util.Objects;

/** Functions that give the SQL value of a JSON one, strictly or, as LAX_, wherever they can. */
public final class JsonConversions {
  private JsonConversions() {}

  @SqlFunction(
      value = "BOOL(JSON) -> BOOL",
      fails = true,
      doc = "The truth value that a JSON value is.")
  public static boolean bool(long view) {
    return of("boolean", view) == Json.Word.TRUE;
  }

  @SqlFunction(value = "STRING(JSON) -> STRING", fails = true)
  public static long string(FunctionContext context, long view) {
    return Views.of(((Json.Text) of("string", view)).value(), context.arena());
  }

  @SqlFunction(
      value = "INT64(JSON) -> INT64",
      fails = true,
      doc = "The whole number that a JSON value is.")
  public static long integer(long view) {
    BigDecimal number = new BigDecimal(((Json.Numeral) of("number", view)).text());
    if (number.stripTrailingZeros().scale() > 0 || number.toBigInteger().bitLength() >= Long.SIZE) {
      throw Failures.outOfRange("The JSON " + Views.toText(view), Type.INT64);
    }
    return number.longValue();
  }

  @SqlFunction(
      value = "FLOAT64(JSON, STRING) -> FLOAT64",
      fails = true,
      doc =
          "The number that a JSON value is. The optional `wide_number_mode` is `round`, or `exact` to fail where digits are lost.")
  public static double real(long view, long mode) {
    Json.Numeral number = (Json.Numeral) of("number", view);
    double value = Double.parseDouble(number.text());
    if (wideNumberMode(mode) == JsonReader.Mode.EXACT
        && number.isInteger()
        && new BigDecimal(value).compareTo(new BigDecimal(number.text())) != 0) {
      throw Failures.badArgument("FLOAT64 cannot hold all the digits of " + number.text());
    }
    return value;
  }

  static JsonReader.Mode wideNumberMode(long view) {
    return switch (Views.toText(view)) {
      case "exact" -> JsonReader.Mode.EXACT;
      case "round" -> JsonReader.Mode.ROUND;
      default ->
          throw Failures.badArgument(
              "wide_number_mode is 'exact' or 'round', not " + Failures.quote(view));
    };
  }

  static Json of(String type, long view) {
    Json value = JsonQueries.read(view);
    if (!value.typeName().equals(type)) {
      throw new QueryException(
          SqlState.BAD_CAST, "The JSON " + Failures.quote(view) + " is not a " + type);
    }
    return value;
  }

  @SqlFunction(
      value = "LAX_BOOL(JSON) -> BOOL",
      nullable = true,
      doc =
          "A truth value, a string that spells one, or whether a number is not 0; otherwise NULL.")
  public static boolean laxBool(FunctionContext context, long view) {
    Json value = JsonQueries.read(view);
    if (value instanceof Json.Numeral number) {
      return Double.parseDouble(number.text()) != 0;
    }
    if (!"true".equalsIgnoreCase(value.scalar()) && !"false".equalsIgnoreCase(value.scalar())) {
      context.returnNull();
    }
    return "true".equalsIgnoreCase(value.scalar());
  }

  @SqlFunction(
      value = "LAX_INT64(JSON) -> INT64",
      nullable = true,
      doc =
          "A number or a string that spells one, rounded, or a truth value as 1 or 0; otherwise NULL.")
  public static long laxInteger(FunctionContext context, long view) {
    Json value = JsonQueries.read(view);
    if (value == Json.Word.TRUE || value == Json.Word.FALSE) {
      return value == Json.Word.TRUE ? 1 : 0;
    }
    long text = Views.of(Objects.toString(value.scalar(), ""), context.arena());
    NumberParser parser = context.numbers();
    if (!parser.parseDecimal(Views.data(text), Views.length(text), Type.MAX_PRECISION, 0)
        || parser.highValue() != parser.longValue() >> 63) {
      context.returnNull();
    }
    return parser.longValue();
  }

  @SqlFunction(
      value = "LAX_FLOAT64(JSON) -> FLOAT64",
      nullable = true,
      doc = "A number, or a string that spells one; otherwise NULL.")
  public static double laxReal(FunctionContext context, long view) {
    long text = Views.of(Objects.toString(JsonQueries.read(view).scalar(), ""), context.arena());
    if (!context.numbers().parseDouble(Views.data(text), Views.length(text))) {
      context.returnNull();
    }
    return context.numbers().doubleValue();
  }

  @SqlFunction(
      value = "LAX_STRING(JSON) -> STRING",
      nullable = true,
      doc = "A string, or the text of a number or truth value; otherwise NULL.")
  public static long laxString(FunctionContext context, long view) {
    Json value = JsonQueries.read(view);
    return Texts.writeOrNull(
        context,
        "LAX_STRING",
        value instanceof Json.Numeral number && !number.isInteger()
            ? JsonText.shortest(Double.parseDouble(number.text()))
            : value.scalar(),
        false);
  }
}
