package dev.slotwise;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One case of a file under {@code src/test/resources/sql}.
 *
 * <p>Blank lines part the cases, and lines that start with {@code "# "} are comments. A case is one
 * statement, which must succeed unless one of these lines follows it:
 *
 * <ul>
 *   <li>{@code ----}, then its rows in order, with {@code " | "} between values;
 *   <li>{@code ---- unordered}, then its rows in any order;
 *   <li>{@code ---- columns}, then each column's name and type;
 *   <li>{@code ---- error 22012}, with an SQLSTATE or the start of one, then parts of the message.
 * </ul>
 *
 * <p>Numbers have no trailing zeros and doubles have 14 digits, the empty string is {@code ''},
 * bytes are {@code 0x00ff}, and dates and times are as {@code java.time} prints them.
 *
 * @param check what follows the dashes, or null if there are none
 */
record SqlCase(String place, String sql, @Nullable String check, List<String> expected) {
  private static final String DASHES = "----";
  private static final MathContext DOUBLE_DIGITS = new MathContext(14);

  static List<SqlCase> read(Path file) throws IOException {
    List<SqlCase> cases = new ArrayList<>();
    List<String> lines = new ArrayList<>(Files.readAllLines(file));
    lines.add("");
    List<String> block = new ArrayList<>();
    String place = "";
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.isBlank() && !block.isEmpty()) {
        cases.add(parse(place, block));
        block = new ArrayList<>();
      } else if (!line.isBlank() && !line.startsWith("# ")) {
        place = block.isEmpty() ? file.getFileName() + ":" + (i + 1) : place;
        block.add(line);
      }
    }
    return cases;
  }

  private static SqlCase parse(String place, List<String> block) {
    int dashes = (int) block.stream().takeWhile(line -> !line.startsWith(DASHES)).count();
    String sql = String.join("\n", block.subList(0, dashes));
    if (dashes == block.size()) {
      return new SqlCase(place, sql, null, List.of());
    }
    String check = block.get(dashes).substring(DASHES.length()).strip();
    if (!check.matches("|unordered|columns|error \\w{2,5}")) {
      throw new IllegalArgumentException(place + ": unknown check '" + check + "'");
    }
    return new SqlCase(place, sql, check, block.subList(dashes + 1, block.size()));
  }

  /** Runs the statement, and describes how it went wrong if it did. */
  Optional<String> run(Session session) {
    boolean wantsError = check != null && check.startsWith("error ");
    List<String> actual = new ArrayList<>();
    try (Result result = session.query(sql)) {
      for (Row row : result) {
        actual.add(
            IntStream.range(0, row.size())
                .mapToObj(i -> text(row.getObject(i)))
                .collect(Collectors.joining(" | ")));
      }
      if ("columns".equals(check)) {
        actual = result.columns().stream().map(Column::toString).toList();
      }
    } catch (SlotwiseException e) {
      boolean right =
          wantsError
              && ("error " + e.sqlState()).startsWith(check)
              && expected.stream().allMatch(e.getMessage()::contains);
      return verdict(right, List.of("error " + e.sqlState(), e.getMessage() + origin(e)));
    }
    boolean same =
        "unordered".equals(check)
            ? sorted(actual).equals(sorted(expected))
            : actual.equals(expected);
    return verdict(check == null || (same && !wantsError), actual);
  }

  static String text(@Nullable Object value) {
    if (value instanceof Double number && Double.isFinite(number)) {
      return text(new BigDecimal(number, DOUBLE_DIGITS));
    }
    if (value instanceof BigDecimal number) {
      return number.stripTrailingZeros().toPlainString();
    }
    if (value instanceof List<?> items) {
      return items.stream().map(SqlCase::text).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof byte[] bytes) {
      return "0x" + HexFormat.of().formatHex(bytes);
    }
    return value == null ? "NULL" : value.equals("") ? "''" : value.toString();
  }

  /** Where an internal error arose. */
  static String origin(SlotwiseException failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return Arrays.stream(root.getStackTrace())
        .limit(failure.sqlState().startsWith("XX") ? 6 : 0)
        .map(frame -> "\n    at " + frame)
        .collect(Collectors.joining());
  }

  private Optional<String> verdict(boolean right, List<String> actual) {
    String found =
        String.join("\n", actual.subList(0, Math.min(actual.size(), expected.size() + 10)));
    return right
        ? Optional.empty()
        : Optional.of(
            String.join(
                "\n",
                place,
                sql,
                "-- expected " + Objects.toString(check, "success"),
                String.join("\n", expected),
                "-- found",
                found));
  }

  private static List<String> sorted(List<String> rows) {
    return rows.stream().sorted().toList();
  }
}
