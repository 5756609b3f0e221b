package dev.slotwise.bench.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The ratios to DuckDB of one workload's queries, warm and in their first run. */
record Series(String title, List<Double> warm, List<Double> first) {
  private static final Pattern HEAD = Pattern.compile("(.+) at scale (.+?)(\\.0)?;.*");
  private static final Pattern MODE = Pattern.compile("On (tables|Parquet) .*");
  private static final Pattern QUERY =
      Pattern.compile("\\S+ +([\\d.]+) +([\\d.]+) +[\\d.]+ +([\\d.]+) +([\\d.]+) +[\\d.]+");

  /** Reads what one or more suites printed. */
  static List<Series> read(List<String> lines) {
    List<Series> all = new ArrayList<>();
    String workload = "";
    for (String line : lines) {
      Matcher head = HEAD.matcher(line);
      Matcher mode = MODE.matcher(line);
      Matcher query = QUERY.matcher(line);
      if (head.matches()) {
        workload = head.group(1) + " " + head.group(2);
      } else if (line.endsWith("with new literals")) {
        workload += ", new literals";
      } else if (mode.matches()) {
        all.add(new Series(workload + ", " + mode.group(1), new ArrayList<>(), new ArrayList<>()));
      } else if (query.matches() && !all.isEmpty()) {
        Series last = all.get(all.size() - 1);
        last.warm.add(Double.parseDouble(query.group(1)) / Double.parseDouble(query.group(2)));
        last.first.add(Double.parseDouble(query.group(3)) / Double.parseDouble(query.group(4)));
      }
    }
    return all;
  }
}
