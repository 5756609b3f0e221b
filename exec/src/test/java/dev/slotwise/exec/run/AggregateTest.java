package dev.slotwise.exec.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.plan.AggregateCall;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Aggregation against a map of boxed rows, in memory and spilling. */
final class AggregateTest {
  private static final int SEEDS = Integer.getInteger("seeds", 30);

  static List<AggregateCall> calls() {
    List<AggregateCall> calls =
        new ArrayList<>(List.of(new AggregateCall(AggregateCall.Op.COUNT, -1, Type.INT64)));
    for (int column = 0; column < Data.TYPES.size(); column++) {
      Type type = Data.TYPES.get(column);
      calls.add(new AggregateCall(AggregateCall.Op.COUNT, column, Type.INT64));
      calls.add(new AggregateCall(AggregateCall.Op.MIN, column, type));
      calls.add(new AggregateCall(AggregateCall.Op.MAX, column, type));
      if (type.kind() == Kind.INT64 || type.kind() == Kind.DECIMAL || type.kind() == Kind.FLOAT64) {
        calls.add(
            new AggregateCall(
                AggregateCall.Op.SUM,
                column,
                type.kind() == Kind.FLOAT64 ? type : Type.decimal(38, type.scale())));
      }
    }
    return calls;
  }

  static Rig.Plan plan(ShiftingTable table, List<Integer> keys, List<AggregateCall> calls) {
    Rig.Plan plan = new Rig.Plan();
    return plan.result(
        plan.aggregate(plan.scan(table, Expr.TRUE), table.types, keys, calls), plan.lastTypes());
  }

  @Test
  void agreesWithAMap() {
    try (Rig plain = new Rig(3, false);
        Rig forced = new Rig(3, true)) {
      for (int seed = 0; seed < SEEDS; seed++) {
        Random random = new Random(seed * 104729L);
        ShiftingTable table =
            Data.table(
                random,
                Data.TYPES,
                List.of(0, 3, 900, 4000).get(random.nextInt(4)),
                List.of(4, 31, 3000, 2001).get(random.nextInt(4)));
        List<Integer> keys =
            random
                .ints(seed % 10 == 9 ? 20 : random.nextInt(3), 0, Data.TYPES.size())
                .boxed()
                .toList();
        List<AggregateCall> calls = keys.isEmpty() || random.nextInt(4) > 0 ? calls() : List.of();
        List<String> expected = Data.bag(model(table.rows, keys, calls));
        for (Rig rig : List.of(plain, forced)) {
          assertThat(Data.bag(rig.run(plan(table, keys, calls))))
              .as("seed %d, forced %s, keys %s", seed, rig == forced, keys)
              .isEqualTo(expected);
        }
      }
    }
  }

  @Test
  void groupsBothZerosTogetherAndAllNaNs() {
    List<List<Object>> rows =
        Stream.of(0.0, -0.0, Double.NaN, Double.longBitsToDouble(0xFFF8000000000001L))
            .map(List::<Object>of)
            .toList();
    try (Rig rig = new Rig(1, false)) {
      List<List<Object>> groups =
          rig.run(
              plan(
                  new ShiftingTable(List.of(Type.FLOAT64), rows),
                  List.of(0),
                  calls().subList(0, 1)));
      assertThat(groups).extracting(group -> group.get(1)).containsExactly(2L, 2L);
    }
  }

  @Test
  void refusesASumOfMoreThan38Digits() {
    List<Object> row = List.of(new BigDecimal("9".repeat(36) + ".99"));
    List<AggregateCall> sum = List.of(new AggregateCall(AggregateCall.Op.SUM, 0, Data.WIDE));
    try (Rig rig = new Rig(1, false)) {
      for (int copies : List.of(2, 3, 4, 500)) {
        assertThatThrownBy(
                () ->
                    rig.run(
                        plan(
                            new ShiftingTable(List.of(Data.WIDE), Collections.nCopies(copies, row)),
                            List.of(),
                            sum)))
            .hasMessageContaining("38 digits");
      }
    }
  }

  static List<List<Object>> model(
      List<List<Object>> rows, List<Integer> keys, List<AggregateCall> calls) {
    Map<List<Object>, List<List<Object>>> groups = new HashMap<>();
    if (keys.isEmpty()) {
      groups.put(List.of(), new ArrayList<>());
    }
    rows.forEach(
        row ->
            groups
                .computeIfAbsent(keys.stream().map(row::get).toList(), unused -> new ArrayList<>())
                .add(row));
    List<List<Object>> result = new ArrayList<>();
    groups.forEach(
        (key, members) -> {
          List<Object> row = new ArrayList<>(key);
          calls.forEach(call -> row.add(aggregate(call, members)));
          result.add(row);
        });
    return result;
  }

  private static Object aggregate(AggregateCall call, List<List<Object>> members) {
    List<Object> values =
        members.stream()
            .map(row -> call.argument() < 0 ? row : row.get(call.argument()))
            .filter(Objects::nonNull)
            .toList();
    if (call.op() == AggregateCall.Op.COUNT) {
      return (long) values.size();
    }
    if (values.isEmpty()) {
      return null;
    }
    if (values.contains(Double.NaN)) {
      return Double.NaN;
    }
    if (call.op() != AggregateCall.Op.SUM) {
      return call.op() == AggregateCall.Op.MIN
          ? Collections.min(values, Values::compare)
          : Collections.max(values, Values::compare);
    }
    BigDecimal sum =
        values.stream()
            .map(value -> new BigDecimal(value.toString()))
            .reduce(BigDecimal.ZERO, BigDecimal::add);
    return call.type().kind() == Kind.FLOAT64 ? (Object) sum.doubleValue() : sum;
  }
}
