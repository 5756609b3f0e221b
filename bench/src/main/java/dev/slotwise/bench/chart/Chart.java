package dev.slotwise.bench.chart;

import dev.slotwise.bench.harness.BadCall;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code bench/run chart}. */
@Command(name = "chart", description = "Prints an SVG of what tpch, tpcds and clicks printed.")
public final class Chart implements Callable<Integer> {
  private static final int WIDTH = 860;
  private static final int LEFT = 230;
  private static final int TOP = 56;
  private static final int ROW = 44;
  private static final int LEAST_POWER = -4;
  private static final int MOST_POWER = 5;
  private static final int PER_DOUBLING = 66;
  private static final String WARM = "#1a62b3";
  private static final String FIRST = "#c2610c";

  @Parameters(
      paramLabel = "REPORT",
      arity = "1..*",
      description = "Files that hold the suites' output.")
  List<Path> reports = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    List<Series> all = new ArrayList<>();
    for (Path report : reports) {
      List<Series> found = Series.read(Files.readAllLines(report));
      if (found.isEmpty()) {
        throw new BadCall(report + " holds no table of query times");
      }
      all.addAll(found);
    }
    System.out.print(svg(all));
    return 0;
  }

  static String svg(List<Series> all) {
    int bottom = TOP + ROW * all.size();
    StringBuilder svg =
        new StringBuilder(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' font-size='13'>\n"
                .formatted(WIDTH, bottom + 50));
    svg.append("<rect width='100%' height='100%' fill='white'/>\n")
        .append(
            text(
                LEFT,
                20,
                "start",
                "black",
                "Each query's time over DuckDB's. A bar marks the geometric mean."))
        .append(text(LEFT, 40, "start", WARM, "● warm"))
        .append(text(LEFT + 70, 40, "start", FIRST, "● first run in a fresh JVM"));
    for (int power = LEAST_POWER; power <= MOST_POWER; power++) {
      long x = x(Math.pow(2, power));
      svg.append(
              "<path d='M%d %dV%d' stroke='%s'/>\n"
                  .formatted(x, TOP, bottom, power == 0 ? "black" : "#ddd"))
          .append(
              text(
                  x,
                  bottom + 18,
                  "middle",
                  "black",
                  power < 0 ? "1/" + (1 << -power) : Integer.toString(1 << power)));
    }
    svg.append(text(x(1) - 10, bottom + 38, "end", "black", "← Slotwise is faster"))
        .append(text(x(1) + 10, bottom + 38, "start", "black", "DuckDB is faster →"));
    for (int row = 0; row < all.size(); row++) {
      int y = TOP + ROW * row + ROW / 2;
      svg.append(text(LEFT - 12, y + 4, "end", "black", all.get(row).title()))
          .append(dots(all.get(row).warm(), y - 8, WARM))
          .append(dots(all.get(row).first(), y + 8, FIRST));
    }
    return svg + "</svg>\n";
  }

  private static String dots(List<Double> ratios, int y, String colour) {
    double mean = Math.exp(ratios.stream().mapToDouble(Math::log).sum() / ratios.size());
    return ratios.stream()
            .map(ratio -> "<circle cx='%d' cy='%d' r='3.5'/>".formatted(x(ratio), y))
            .collect(Collectors.joining("", "<g fill='" + colour + "' opacity='.55'>", "</g>\n"))
        + "<path d='M%d %dv16' stroke='black' stroke-width='3'/>\n".formatted(x(mean), y - 8);
  }

  /** A ratio beyond the axis is drawn at its end. */
  private static long x(double ratio) {
    double power = Math.max(LEAST_POWER, Math.min(MOST_POWER, Math.log(ratio) / Math.log(2)));
    return LEFT + Math.round((power - LEAST_POWER) * PER_DOUBLING);
  }

  private static String text(long x, int y, String anchor, String colour, String words) {
    String escaped =
        words
            .chars()
            .mapToObj(c -> c > '~' || c == '<' || c == '&' ? "&#" + c + ";" : Character.toString(c))
            .collect(Collectors.joining());
    return "<text x='%d' y='%d' text-anchor='%s' fill='%s'>%s</text>\n"
        .formatted(x, y, anchor, colour, escaped);
  }
}
