package dev.slotwise.bench.tpch;

import java.time.LocalDate;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Gives a TPC-H query other literals of the same kind, so that it does like work under a text that
 * no cache has seen. Dates move by a day for each round, and other values move along their list.
 */
final class OtherLiterals {
  private static final Pattern STRING = Pattern.compile("'([^']*)'");
  private static final Pattern QUANTITY =
      Pattern.compile("(sum\\(l_quantity\\) > |p_size = )(\\d+)");
  private static final List<List<String>> LISTS =
      List.of(
          words(
              "ALGERIA,ARGENTINA,BRAZIL,CANADA,EGYPT,ETHIOPIA,FRANCE,GERMANY,INDIA,INDONESIA,IRAN,IRAQ,JAPAN,"
                  + "JORDAN,KENYA,MOROCCO,MOZAMBIQUE,PERU,CHINA,ROMANIA,SAUDI ARABIA,VIETNAM,RUSSIA,UNITED KINGDOM,UNITED STATES"),
          words("AFRICA,AMERICA,ASIA,EUROPE,MIDDLE EAST"),
          words("AUTOMOBILE,BUILDING,FURNITURE,MACHINERY,HOUSEHOLD"),
          words(
                  "green,almond,azure,beige,black,brown,coral,cream,frosted,honeydew,ivory,khaki,lemon,linen,"
                      + "maroon,navy,olive,orchid,peach,plum,salmon,sienna,tomato,violet,wheat")
              .stream()
              .map(colour -> "%" + colour + "%")
              .toList(),
          combined(
              words("special,pending,unusual,express"),
              "%%%s%%%s%%",
              words("requests,packages,accounts,deposits")),
          combined(words("1,2,3,4,5"), "Brand#%s%s", words("1,2,3,4,5")),
          IntStream.rangeClosed(10, 34).mapToObj(Integer::toString).toList());

  private OtherLiterals() {}

  private static List<String> words(String list) {
    return List.of(list.split(",", -1));
  }

  private static List<String> combined(List<String> firsts, String format, List<String> seconds) {
    return firsts.stream()
        .flatMap(first -> seconds.stream().map(second -> format.formatted(first, second)))
        .toList();
  }

  /** Round 0 has the query as it is. */
  static String of(String sql, int round) {
    String strings =
        STRING
            .matcher(sql)
            .replaceAll(
                match -> Matcher.quoteReplacement("'" + moved(match.group(1), round) + "'"));
    return QUANTITY
        .matcher(strings)
        .replaceAll(match -> match.group(1) + (Integer.parseInt(match.group(2)) + round));
  }

  private static String moved(String literal, int round) {
    if (literal.matches("\\d{4}-\\d\\d-\\d\\d")) {
      return LocalDate.parse(literal).plusDays(round).toString();
    }
    for (List<String> list : LISTS) {
      if (list.contains(literal)) {
        return list.get((list.indexOf(literal) + round) % list.size());
      }
    }
    return literal;
  }
}
