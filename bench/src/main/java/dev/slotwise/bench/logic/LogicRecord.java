package dev.slotwise.bench.logic;

import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * A statement or a query of a test file.
 *
 * @param header its words, such as {@code query IIT rowsort} or {@code statement ok}
 * @param expected a line for each value, or one that gives their number and hash
 */
record LogicRecord(int line, List<String> header, String sql, List<String> expected) {
  private static final Pattern HASH = Pattern.compile("\\d+ values hashing to \\p{XDigit}+");

  /** The records of a file, apart from those that are only for some other engine. */
  static List<LogicRecord> read(String file) throws IOException {
    List<String> lines =
        new ArrayList<>(
            Resources.readLines(
                Resources.getResource("test/" + file + ".test"), StandardCharsets.UTF_8));
    lines.add("");
    List<LogicRecord> records = new ArrayList<>();
    List<String> block = new ArrayList<>();
    boolean wanted = true;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.isBlank()) {
        if (wanted && !block.isEmpty()) {
          records.add(parse(i - block.size() + 1, block));
        }
        block = new ArrayList<>();
        wanted = true;
      } else if (!block.isEmpty() || line.startsWith("query") || line.startsWith("statement")) {
        block.add(line);
      } else if (line.startsWith("onlyif")) {
        wanted = false;
      }
    }
    return records;
  }

  private static LogicRecord parse(int line, List<String> block) {
    int dashes = block.contains("----") ? block.indexOf("----") : block.size();
    return new LogicRecord(
        line,
        List.of(block.get(0).split(" ")),
        String.join("\n", block.subList(1, dashes)),
        block.subList(Math.min(dashes + 1, block.size()), block.size()));
  }

  boolean isQuery() {
    return header.get(0).equals("query");
  }

  /** The rows as the file would have them. */
  List<String> print(List<List<@Nullable Object>> result) {
    List<String[]> rows = new ArrayList<>();
    for (List<@Nullable Object> row : result) {
      String[] values = new String[row.size()];
      Arrays.setAll(values, i -> print(row.get(i), header.get(1).charAt(i)));
      rows.add(values);
    }
    if (header.contains("rowsort")) {
      rows.sort(Arrays::compare);
    }
    List<String> values = new ArrayList<>(rows.stream().flatMap(Arrays::stream).toList());
    if (header.contains("valuesort")) {
      Collections.sort(values);
    }
    if (expected.size() != 1 || !HASH.matcher(expected.get(0)).matches()) {
      return values;
    }
    String text = values.stream().map(value -> value + "\n").collect(Collectors.joining());
    return List.of(values.size() + " values hashing to " + DigestUtils.md5Hex(text));
  }

  private static String print(@Nullable Object value, char type) {
    if (value instanceof Number number && type != 'T') {
      return type == 'I'
          ? Long.toString(number.longValue())
          : String.format(Locale.ROOT, "%.3f", number.doubleValue());
    }
    return value == null ? "NULL" : value.equals("") ? "(empty)" : value.toString();
  }
}
