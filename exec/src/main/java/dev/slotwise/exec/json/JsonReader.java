package dev.slotwise.exec.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads JSON text. */
public final class JsonReader {
  private static final JsonFactory STRICT =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Json.MAX_DEPTH)
                  .maxStringLength(Integer.MAX_VALUE)
                  .maxNameLength(Integer.MAX_VALUE)
                  .build())
          .build();
  private static final JsonFactory LENIENT =
      STRICT
          .rebuild()
          .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES)
          .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .build();

  /** What becomes of numbers and of the keys of objects. */
  public enum Mode {
    AS_WRITTEN,
    /** The form of the JSON type. A number that neither 64 bits nor a double holds is an error. */
    EXACT,
    /** As {@link #EXACT}, but such a number is rounded. */
    ROUND
  }

  private JsonReader() {}

  /** Reads a whole text, and fails if it is not JSON. */
  public static Json read(byte[] text, Mode mode) {
    try (JsonParser parser = STRICT.createParser(text)) {
      if (parser.nextToken() == null) {
        throw invalid("it is empty");
      }
      Json value = value(parser, mode);
      if (parser.nextToken() != null) {
        throw invalid("there is more after the first value");
      }
      return value;
    } catch (JsonProcessingException e) {
      String place =
          e.getLocation() == null ? "" : ", near byte " + e.getLocation().getByteOffset();
      throw invalid(e.getOriginalMessage().split("[:(]", -1)[0].strip() + place);
    } catch (IOException e) {
      throw QueryException.of(e);
    }
  }

  /** The value at a path; null if there is none, or if the text is not JSON up to its end. */
  public static @Nullable Json find(byte[] text, List<JsonPath.Step> steps) {
    try (JsonParser parser = LENIENT.createParser(text)) {
      boolean found = parser.nextToken() != null;
      for (int i = 0; i < steps.size() && found; i++) {
        found = enter(parser, steps.get(i));
      }
      return found ? value(parser, Mode.AS_WRITTEN) : null;
    } catch (IOException e) {
      return null;
    }
  }

  private static boolean enter(JsonParser parser, JsonPath.Step step) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT && step.key() != null) {
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        parser.nextToken();
        if (key.equals(step.key())) {
          return true;
        }
        parser.skipChildren();
      }
    } else if (parser.currentToken() == JsonToken.START_ARRAY && step.index() >= 0) {
      for (long i = 0; parser.nextToken() != JsonToken.END_ARRAY; i++) {
        if (i == step.index()) {
          return true;
        }
        parser.skipChildren();
      }
    }
    return false;
  }

  private static Json value(JsonParser parser, Mode mode) throws IOException {
    return switch (parser.currentToken()) {
      case START_ARRAY -> {
        List<Json> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          items.add(value(parser, mode));
        }
        yield new Json.Array(items);
      }
      case START_OBJECT -> {
        List<Json.Member> members = new ArrayList<>();
        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
          parser.nextToken();
          members.add(new Json.Member(key, value(parser, mode)));
        }
        yield mode == Mode.AS_WRITTEN ? new Json.Members(members) : Json.Members.sorted(members);
      }
      case VALUE_STRING -> new Json.Text(parser.getText());
      case VALUE_TRUE -> Json.Word.TRUE;
      case VALUE_FALSE -> Json.Word.FALSE;
      case VALUE_NULL -> Json.Word.NULL;
      default -> number(parser.getText(), mode);
    };
  }

  /** The form that a mode gives to a well-formed number. */
  public static Json.Numeral number(String text, Mode mode) {
    Json.Numeral written = new Json.Numeral(text);
    if (mode == Mode.AS_WRITTEN
        || (written.isInteger()
            && new BigInteger(text).bitLength() <= (text.startsWith("-") ? 63 : 64))) {
      return written;
    }
    double value = Double.parseDouble(text);
    if (Double.isInfinite(value)) {
      throw invalid(text + " is too large");
    }
    String shortest = JsonText.shortest(value);
    if (mode == Mode.EXACT && !sameNumber(text, shortest, value)) {
      throw invalid(text + " would lose digits; to round it, give wide_number_mode => 'round'");
    }
    Json.Numeral rounded = new Json.Numeral(shortest);
    return rounded.isInteger() ? new Json.Numeral(shortest + ".0") : rounded;
  }

  /** Whether a text is the shortest for a double, or is that double to as many digits as it has. */
  private static boolean sameNumber(String text, String shortest, double value) {
    if (value == 0) {
      return text.matches("-?[0.]+([eE].*)?");
    }
    BigDecimal given = new BigDecimal(text).stripTrailingZeros();
    return given.compareTo(new BigDecimal(shortest)) == 0
        || (given.precision() <= 17
            && given.compareTo(new BigDecimal(value, new MathContext(17))) == 0);
  }

  private static QueryException invalid(String why) {
    return new QueryException(SqlState.BAD_VALUE, "The text is not valid JSON: " + why);
  }
}
