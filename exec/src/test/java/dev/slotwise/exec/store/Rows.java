package dev.slotwise.exec.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.spill.RandomColumns;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableWriter;
import dev.slotwise.exec.type.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Drives writers and scans as a worker does. */
final class Rows {
  private Rows() {}

  static void append(
      TableWriter.Part part,
      List<Field> fields,
      List<? extends List<?>> columns,
      MemoryAccount account) {
    try (Arena arena = new Arena(account)) {
      Vector[] vectors = new Vector[fields.size()];
      Arrays.setAll(
          vectors, i -> RandomColumns.vector(fields.get(i).type(), columns.get(i), arena));
      part.append(new Batch(vectors, columns.get(0).size()));
    }
    drain(part);
  }

  static void finish(TableWriter.Part part) {
    part.finish();
    drain(part);
    part.close();
  }

  private static void drain(TableWriter.Part part) {
    for (int steps = 0; part.work(); steps++) {
      assertThat(steps).isLessThan(100);
    }
  }

  /** Commits the rows from 0 to {@code count} that {@code value} gives, by row and column. */
  static void insert(
      LatestTable table,
      int count,
      BiFunction<Integer, Integer, Object> value,
      MemoryAccount account) {
    List<Field> fields = table.current().fields();
    try (RowWriter writer = new RowWriter(table.current(), RowWriter.Input.ROWS)) {
      TableWriter.Part part = writer.newPart(account);
      for (int from = 0; from < count; from += Batch.CAPACITY) {
        IntFunction<List<Object>> column =
            slice(from, Math.min(count, from + Batch.CAPACITY), value);
        append(part, fields, IntStream.range(0, fields.size()).mapToObj(column).toList(), account);
      }
      finish(part);
      table.update(writer.edit()::applyTo);
      assertThat(writer.counts().inserted()).isEqualTo(count);
    }
  }

  private static IntFunction<List<Object>> slice(
      int from, int to, BiFunction<Integer, Integer, Object> value) {
    return column -> IntStream.range(from, to).mapToObj(row -> value.apply(row, column)).toList();
  }

  static void scan(
      Table table, int column, MemoryAccount account, BiConsumer<Vector, Integer> each) {
    batches(table, column, account, batch -> each.accept(batch.column(0), batch.extent()));
  }

  private static void batches(
      Table table, int column, MemoryAccount account, Consumer<Batch> each) {
    try (Scan scan = table.scan(List.of(column), List.of());
        ScanReader reader = scan.newReader(account)) {
      for (int piece = 0; piece < scan.pieceCount(); piece++) {
        reader.open(piece);
        for (int count = reader.advance(); count >= 0; count = reader.advance()) {
          if (count > 0) {
            Vector[] whole = {reader.column(0, null, count)};
            each.accept(reader.present(new Batch(whole, count)));
          }
        }
      }
    }
  }

  static List<Object> read(Table table, int column, MemoryAccount account) {
    List<Object> values = new ArrayList<>();
    batches(
        table,
        column,
        account,
        batch -> {
          List<Object> all = RandomColumns.read(batch.column(0), batch.extent());
          Arrays.stream(batch.positions(), 0, batch.count())
              .mapToObj(all::get)
              .forEach(values::add);
        });
    return values;
  }
}
