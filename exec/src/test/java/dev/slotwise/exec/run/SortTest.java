package dev.slotwise.exec.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Step;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Sorting and top-N against a comparator of boxed rows, in memory and spilling. */
final class SortTest {
  private static final int SEEDS = Integer.getInteger("seeds", 30);

  static Rig.Plan plan(ShiftingTable table, List<SortKey> keys) {
    Rig.Plan plan = new Rig.Plan();
    return plan.result(
        new Source.Sort(plan.shuffle(plan.scan(table, Expr.TRUE), table.types, List.of()), keys),
        table.types);
  }

  @Test
  void agreesWithAComparator() {
    try (Rig plain = new Rig(3, false);
        Rig forced = new Rig(3, true)) {
      for (int seed = 0; seed < SEEDS; seed++) {
        Random random = new Random(seed * 15485863L);
        ShiftingTable table =
            Data.table(
                random,
                Data.TYPES,
                List.of(0, 20, 900, 6000).get(random.nextInt(4)),
                List.of(4, 31, 3000, 2001).get(random.nextInt(4)));
        List<SortKey> keys =
            random
                .ints(1 + random.nextInt(3), 0, Data.TYPES.size())
                .mapToObj(column -> new SortKey(column, random.nextBoolean(), random.nextBoolean()))
                .toList();
        List<List<Object>> expected =
            keysOf(table.rows.stream().sorted(comparator(keys)).toList(), keys);
        int offset = random.nextInt(5);
        int count = List.of(0, 1, 10, 700).get(random.nextInt(4));
        Rig.Plan top = new Rig.Plan();
        int shuffle =
            top.shuffle(
                top.scan(table, Expr.TRUE),
                table.types,
                List.of(),
                new Step.TopN(keys, Rig.number(offset), Rig.number(count)));
        top.result(
            new Source.Sort(shuffle, keys),
            table.types,
            new Step.Limit(Rig.number(offset), Rig.number(count)));
        for (Rig rig : List.of(plain, forced)) {
          String name = "seed " + seed + ", forced " + (rig == forced) + ", " + keys;
          List<List<Object>> sorted = rig.run(plan(table, keys));
          assertThat(keysOf(sorted, keys)).as(name).isEqualTo(expected);
          assertThat(Data.bag(sorted)).as(name).isEqualTo(Data.bag(table.rows));
          assertThat(keysOf(rig.run(top), keys))
              .as(name)
              .isEqualTo(expected.stream().skip(offset).limit(count).toList());
        }
      }
    }
  }

  private static List<List<Object>> keysOf(List<List<Object>> rows, List<SortKey> keys) {
    return rows.stream()
        .map(row -> keys.stream().map(key -> row.get(key.column())).toList())
        .toList();
  }

  static Comparator<List<Object>> comparator(List<SortKey> keys) {
    Comparator<List<Object>> result = Comparator.comparingInt(List::size);
    for (SortKey key : keys) {
      Comparator<Object> ascending = Values::compare;
      Comparator<Object> values = key.descending() ? ascending.reversed() : ascending;
      result =
          result.thenComparing(
              row -> row.get(key.column()),
              key.nullsFirst() ? Comparator.nullsFirst(values) : Comparator.nullsLast(values));
    }
    return result;
  }
}
