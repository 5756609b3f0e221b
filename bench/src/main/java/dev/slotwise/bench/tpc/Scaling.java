package dev.slotwise.bench.tpc;

import dev.slotwise.bench.tpc.QueryTimes.Pair;
import java.util.List;

/**
 * Compares a run on one slot with a run on all of them. DuckDB's ratio shows what the machine
 * allows.
 */
final class Scaling {
  private Scaling() {}

  /** Returns whether every answer was right. */
  static boolean print(List<QueryTimes> single, List<QueryTimes> all, String slots) {
    System.out.printf("%n%-15s %27s %27s%n", "", "Slotwise", "DuckDB");
    String heading = "%10s %9s %6s".formatted("1 slot", slots + " slots", "ratio");
    System.out.printf("%-15s %27s %27s%n", "query", heading, heading);
    for (int i = 0; i < all.size(); i++) {
      String failure =
          single.get(i).failure() != null ? single.get(i).failure() : all.get(i).failure();
      if (failure != null) {
        System.out.printf("%-15s %s%n", all.get(i).query(), failure);
        return false;
      }
      printRow(all.get(i).query(), single.get(i).warm(), all.get(i).warm());
    }
    printRow("geometric mean", mean(single), mean(all));
    System.out.printf("All answers of all %d queries agree with DuckDB.%n", all.size());
    return true;
  }

  private static Pair mean(List<QueryTimes> times) {
    return Pair.geometricMean(times.stream().map(QueryTimes::warm).toList());
  }

  private static void printRow(String label, Pair single, Pair all) {
    System.out.printf(
        "%-15s %27s %27s%n",
        label,
        new Pair(single.slotwise(), all.slotwise()).columns(),
        new Pair(single.duckDb(), all.duckDb()).columns());
  }
}
