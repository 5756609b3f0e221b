package dev.slotwise.exec.format;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** Reads tables into boxed rows, checking that no memory is left behind. */
public final class TableRows {
  private TableRows() {}

  public static List<Integer> allColumns(Table table) {
    return IntStream.range(0, table.fields().size()).boxed().toList();
  }

  public static List<List<Object>> of(Table table) {
    return of(table, allColumns(table), List.of());
  }

  public static List<List<Object>> of(
      Table table, List<Integer> columns, List<ColumnRange> ranges) {
    List<List<Object>> rows = new ArrayList<>();
    visit(
        table.scan(columns, ranges),
        (reader, count) -> addBatch(reader, columns.size(), count, rows));
    return rows;
  }

  public static void addBatch(ScanReader reader, int columns, int count, List<List<Object>> rows) {
    Vector[] vectors = new Vector[count == 0 ? 0 : columns];
    Arrays.setAll(vectors, i -> reader.column(i, null, count));
    for (int i = 0; i < count; i++) {
      int position = i;
      rows.add(Arrays.stream(vectors).map(v -> Values.get(v, position)).toList());
    }
  }

  /** Checks that random selections of random columns give the values of a full read. */
  public static void assertSelectionsAgree(
      Table table, List<Integer> columns, List<List<Object>> rows, long seed) {
    Random random = new Random(seed);
    int[] first = {0};
    visit(
        table.scan(columns, List.of()),
        (reader, count) -> {
          for (int column = columns.size() - 1; column >= 0; column--) {
            if (random.nextBoolean()) {
              continue;
            }
            double share = new double[] {0, 0.001, 0.1, 0.9}[random.nextInt(4)];
            int[] chosen =
                IntStream.range(0, count).filter(i -> random.nextDouble() < share).toArray();
            Vector vector = reader.column(column, Arrays.copyOf(chosen, count), chosen.length);
            for (int position : chosen) {
              assertEquals(rows.get(first[0] + position).get(column), Values.get(vector, position));
            }
          }
          first[0] += count;
        });
    assertEquals(rows.size(), first[0]);
  }

  /** Shows each batch to {@code visitor}, and returns the most memory that the reader held. */
  public static long visit(Scan scan, ObjIntConsumer<ScanReader> visitor) {
    try (scan;
        MemoryArbiter arbiter = new MemoryArbiter(64 << 20);
        MemoryAccount account = arbiter.newAccount("scan");
        ScanReader reader = scan.newReader(account)) {
      for (int piece = 0; piece < scan.pieceCount(); piece++) {
        reader.open(piece);
        for (int count = reader.advance(); count >= 0; count = reader.advance()) {
          if (count > 0) {
            visitor.accept(reader, count);
          }
        }
      }
      return account.peakBytes();
    }
  }

  /** Compares row by row, so that a failure prints one row and not the table. */
  public static void assertSameRows(List<List<Object>> expected, List<List<Object>> actual) {
    for (int i = 0; i < Math.min(expected.size(), actual.size()); i++) {
      assertEquals(expected.get(i), actual.get(i), "row " + i);
    }
    assertEquals(expected.size(), actual.size());
  }
}
