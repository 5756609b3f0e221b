package dev.slotwise.jdbc.internal;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.sql.JDBCType;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The scalar functions of JDBC's <code>{fn ...}</code> escape. */
final class EscapeFunctions {
  static final String NUMERIC =
      "ABS,ACOS,ASIN,ATAN,ATAN2,CEILING,COS,COT,DEGREES,EXP,FLOOR,LOG,LOG10,MOD,PI,POWER,RADIANS,RAND,ROUND,SIGN,SIN,SQRT,TAN,TRUNCATE";
  static final String STRING =
      "ASCII,CHAR,CHAR_LENGTH,CHARACTER_LENGTH,CONCAT,INSERT,LCASE,LEFT,LENGTH,LOCATE,LTRIM,OCTET_LENGTH,POSITION,REPEAT,REPLACE,RIGHT,RTRIM,SOUNDEX,SPACE,SUBSTRING,UCASE";
  static final String TIME =
      "CURDATE,CURRENT_DATE,CURRENT_TIME,CURRENT_TIMESTAMP,CURTIME,DAYNAME,DAYOFMONTH,DAYOFWEEK,DAYOFYEAR,EXTRACT,HOUR,MINUTE,MONTH,MONTHNAME,NOW,QUARTER,SECOND,TIMESTAMPADD,TIMESTAMPDIFF,WEEK,YEAR";
  static final String SYSTEM = "DATABASE,IFNULL,USER";

  private static final Pattern ARGUMENT = Pattern.compile("\\$(\\d)");
  private static final Set<String> UNITS =
      Set.of("SECOND", "MINUTE", "HOUR", "DAY", "WEEK", "MONTH", "QUARTER", "YEAR");

  private EscapeFunctions() {}

  /**
   * The SQL for a call. One that is not translated is the engine's function of that name.
   *
   * @param withParameters the arguments that hold a {@code ?}, which must keep their order
   */
  static String call(String name, List<String> arguments, BitSet withParameters) {
    String template = template(name, arguments);
    if (template == null) {
      return name + "(" + String.join(",", arguments) + ")";
    }
    List<Integer> order =
        ARGUMENT
            .matcher(template)
            .results()
            .map(found -> Integer.parseInt(found.group(1)) - 1)
            .filter(withParameters::get)
            .toList();
    if (!order.equals(withParameters.stream().boxed().toList())) {
      throw new QueryException(
          SqlState.UNSUPPORTED,
          "{fn %s} cannot take parameters in these places. Write it as %s."
              .formatted(name, template));
    }
    return ARGUMENT
        .matcher(template)
        .replaceAll(
            found -> Matcher.quoteReplacement(arguments.get(Integer.parseInt(found.group(1)) - 1)));
  }

  private static @Nullable String template(String name, List<String> arguments) {
    return switch (name + "/" + arguments.size()) {
      case "DEGREES/1" -> "(($1) * 180e0 / PI())";
      case "RADIANS/1" -> "(($1) * PI() / 180e0)";
      case "LOG/1" -> "LN($1)";
      case "TRUNCATE/2" -> "TRUNC($1, $2)";
      case "CHAR/1" -> "CHR($1)";
      case "INSERT/4" -> "CONCAT(LEFT($1, ($2) - 1), $4, SUBSTR($1, ($2) + ($3)))";
      case "LCASE/1" -> "LOWER($1)";
      case "UCASE/1" -> "UPPER($1)";
      case "LENGTH/1" -> "LENGTH(RTRIM($1, ' '))";
      case "LOCATE/2" -> "POSITION(CAST($1 AS STRING) IN $2)";
      case "LOCATE/3" -> "INSTR($2, $1, $3)";
      case "SPACE/1" -> "REPEAT(' ', $1)";
      case "CURDATE/0" -> "CURRENT_DATE()";
      case "CURTIME/0" -> "CURRENT_TIME()";
      case "NOW/0" -> "CURRENT_TIMESTAMP()";
      case "DAYNAME/1" -> "FORMAT_DATE('%A', CAST($1 AS DATE))";
      case "MONTHNAME/1" -> "FORMAT_DATE('%B', CAST($1 AS DATE))";
      case "DAYOFMONTH/1" -> "EXTRACT(DAY FROM $1)";
      case "WEEK/1" -> "EXTRACT(ISOWEEK FROM $1)";
      case "DAYOFWEEK/1",
          "DAYOFYEAR/1",
          "HOUR/1",
          "MINUTE/1",
          "MONTH/1",
          "QUARTER/1",
          "SECOND/1",
          "YEAR/1" ->
          "EXTRACT(" + name + " FROM $1)";
      case "TIMESTAMPADD/3" -> "(INTERVAL ($2) " + unit(arguments.get(0)) + " + ($3))";
      case "TIMESTAMPDIFF/3" ->
          "(-DATETIME_DIFF(CAST($2 AS DATETIME), CAST($3 AS DATETIME), "
              + unit(arguments.get(0))
              + "))";
      case "CONVERT/2" -> "CAST($1 AS " + type(arguments.get(1)) + ")";
      case "DATABASE/0" -> "'" + ConnectionOptions.CATALOG + "'";
      case "USER/0" -> "''";
      default -> null;
    };
  }

  private static String unit(String interval) {
    String unit = interval.strip().toUpperCase(Locale.ROOT).replaceFirst("^SQL_TSI_", "");
    if (!UNITS.contains(unit)) {
      throw new QueryException(
          SqlState.UNSUPPORTED,
          interval.strip() + " is not a unit from SQL_TSI_SECOND to SQL_TSI_YEAR");
    }
    return unit;
  }

  private static String type(String name) {
    String bare = name.strip().toUpperCase(Locale.ROOT).replaceFirst("^SQL_", "");
    return Arrays.stream(JDBCType.values())
        .filter(known -> known.name().equals(bare))
        .map(known -> JdbcType.holding(known.getVendorTypeNumber()))
        .filter(type -> type != null && !type.isNested())
        .findFirst()
        .orElseThrow(
            () -> new QueryException(SqlState.UNSUPPORTED, "CONVERT cannot make a " + name.strip()))
        .name();
  }
}
