package dev.slotwise.exec.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.operator.join.JoinShape;
import dev.slotwise.exec.plan.JoinKey;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.plan.JoinSpec;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every kind of join against nested loops over boxed rows, in memory and spilling. */
final class JoinTest {
  private static final int SEEDS = Integer.getInteger("seeds", 14);

  @ParameterizedTest
  @EnumSource(JoinKind.class)
  void agreesWithNestedLoops(JoinKind kind) {
    try (Rig plain = new Rig(3, false);
        Rig forced = new Rig(3, true)) {
      for (int seed = 0; seed < SEEDS; seed++) {
        Random random = new Random(seed * 7919L + kind.name().hashCode());
        Type key = Data.TYPES.get(seed % 3 == 0 ? 0 : random.nextInt(Data.TYPES.size()));
        List<Type> types = List.of(key, Type.STRING, Data.MONEY);
        int domain = List.of(4, 31, 600, 2001).get(random.nextInt(4));
        int large = kind.emitsPairs() ? 1500 : 3000;
        int small = List.of(0, 1, 40, kind.emitsPairs() ? 90 : 1500).get(random.nextInt(4));
        boolean largeBuild = random.nextBoolean();
        ShiftingTable probe = Data.table(random, types, largeBuild ? small : large, domain);
        ShiftingTable build = Data.table(random, types, largeBuild ? large : small, domain);
        JoinSpec spec = spec(kind, types, random);
        List<String> expected = Data.bag(model(spec, probe.rows, build.rows));
        for (Rig rig : List.of(plain, forced)) {
          assertThat(Data.bag(rig.run(plan(spec, probe, build))))
              .as("seed %d, forced %s, %s", seed, rig == forced, spec)
              .isEqualTo(expected);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(JoinKind.class)
  void joinsOneKeyThatIsLargerThanMemoryOnBothSides(JoinKind kind) {
    Random random = new Random(5);
    List<Type> types = List.of(Type.INT64, Type.STRING, Data.MONEY);
    List<ShiftingTable> sides =
        List.of(Data.table(random, types, 1400, 2000), Data.table(random, types, 1500, 2000));
    for (ShiftingTable side : sides) {
      side.rows.subList(50, side.rows.size()).forEach(row -> row.set(0, 7L));
      side.rows.forEach(row -> row.set(2, Data.value(Data.MONEY, random.nextInt(2000), 2)));
    }
    Expr residual =
        Exprs.call("=", Type.BOOL, new Expr.Column(2, Data.MONEY), new Expr.Column(5, Data.MONEY));
    JoinSpec spec =
        new JoinSpec(
            kind,
            types,
            types,
            List.of(new JoinKey(0, 0, false)),
            residual,
            Expr.TRUE,
            output(kind));
    try (Rig rig = new Rig(2, true)) {
      assertThat(Data.bag(rig.run(plan(spec, sides.get(0), sides.get(1)))))
          .isEqualTo(Data.bag(model(spec, sides.get(0).rows, sides.get(1).rows)));
      assertThat(rig.notes()).contains("joined in parts", "Skew", "a block at a time");
    }
  }

  @Test
  void exchangesTheSidesWhenTheBuildSideWasUnderestimated() {
    List<Type> types = List.of(Type.INT64);
    JoinSpec spec =
        new JoinSpec(
            JoinKind.LEFT,
            types,
            types,
            List.of(new JoinKey(0, 0, false)),
            Expr.TRUE,
            Expr.TRUE,
            List.of(0, 1));
    Rig.Plan plan = new Rig.Plan();
    int build = plan.shuffle(Rig.Plan.series(300_000), types, List.of());
    plan.result(
        new Source.Series(Rig.number(299_999), Rig.number(300_001), Rig.number(1)),
        types,
        new Step.Join(spec, build));
    try (Rig rig = new Rig(2, false)) {
      assertThat(Data.bag(rig.run(plan)))
          .containsExactly("[299999, 299999]", "[300000, 300000]", "[300001, null]");
      assertThat(rig.notes()).contains("sides were exchanged");
      assertThat(((Step.Join) rig.last.plan().stages().get(2).steps().get(0)).spec().kind())
          .isEqualTo(JoinKind.RIGHT);
    }
  }

  static Rig.Plan plan(JoinSpec spec, ShiftingTable probe, ShiftingTable build) {
    Rig.Plan plan = new Rig.Plan();
    int shuffle = plan.shuffle(plan.scan(build, Expr.TRUE), build.types, List.of());
    List<Source.JoinFilter> filters =
        spec.keys().stream()
            .filter(
                key ->
                    !spec.kind().keepsUnmatchedProbe()
                        && !key.nullsMatch()
                        && JoinShape.isNarrowInteger(probe.types.get(key.probe())))
            .map(key -> new Source.JoinFilter(key.probe(), shuffle, key.build(), false))
            .toList();
    return plan.result(
        plan.scan(probe, Expr.TRUE).withJoinFilters(filters),
        probe.types,
        new Step.Join(spec, shuffle));
  }

  private static JoinSpec spec(JoinKind kind, List<Type> types, Random random) {
    List<JoinKey> keys = new ArrayList<>();
    for (int key = 0, count = List.of(0, 1, 1, 1, 2).get(random.nextInt(5)); key < count; key++) {
      keys.add(new JoinKey(key, key, random.nextInt(4) == 0));
    }
    Expr residual =
        random.nextInt(3) == 0
            ? Exprs.call(
                "<", Type.BOOL, new Expr.Column(2, Data.MONEY), new Expr.Column(5, Data.MONEY))
            : Expr.TRUE;
    Expr membership = Expr.TRUE;
    if (kind == JoinKind.MARK && random.nextInt(4) > 0) {
      int column = random.nextBoolean() ? 0 : 2;
      membership =
          Exprs.call(
              "=",
              Type.BOOL,
              new Expr.Column(column, types.get(column)),
              new Expr.Column(3 + column, types.get(column)));
      keys = random.nextBoolean() ? List.of() : keys;
    }
    return new JoinSpec(
        kind,
        types,
        types,
        keys,
        residual,
        membership,
        kind.emitsPairs() && random.nextInt(4) == 0 ? List.of(1) : output(kind));
  }

  static List<Integer> output(JoinKind kind) {
    return switch (kind) {
      case SEMI, ANTI -> List.of(0, 1, 2);
      case RIGHT_SEMI, RIGHT_ANTI -> List.of(3, 4, 5);
      case MARK -> List.of(0, 1, 6);
      default -> List.of(0, 1, 3, 4, 5);
    };
  }

  static List<List<Object>> model(
      JoinSpec spec, List<List<Object>> probe, List<List<Object>> build) {
    List<List<Object>> out = new ArrayList<>();
    List<Object> nulls = Arrays.asList(null, null, null);
    JoinKind kind = spec.kind();
    boolean[] matched = new boolean[build.size()];
    for (List<Object> left : probe) {
      Boolean mark = false;
      for (int row = 0; row < build.size(); row++) {
        List<Object> right = build.get(row);
        if (matches(spec, left, right)) {
          matched[row] = true;
          Boolean member = holds(spec.membership(), left, right);
          if (!Boolean.TRUE.equals(mark) && !Boolean.FALSE.equals(member)) {
            mark = member;
          }
          if (kind.emitsPairs()) {
            out.add(output(spec, left, right, null));
          }
        }
      }
      if (kind == JoinKind.MARK
          || (Boolean.TRUE.equals(mark) ? kind == JoinKind.SEMI : kind.keepsUnmatchedProbe())) {
        out.add(output(spec, left, nulls, mark));
      }
    }
    for (int row = 0; row < build.size(); row++) {
      if (matched[row] ? kind == JoinKind.RIGHT_SEMI : kind.keepsUnmatchedBuild()) {
        out.add(output(spec, nulls, build.get(row), null));
      }
    }
    return out;
  }

  private static boolean matches(JoinSpec spec, List<Object> left, List<Object> right) {
    for (JoinKey key : spec.keys()) {
      Object a = left.get(key.probe());
      if (!Objects.equals(a, right.get(key.build()))
          || (!key.nullsMatch() && (a == null || a.equals(Double.NaN)))) {
        return false;
      }
    }
    return Boolean.TRUE.equals(holds(spec.residual(), left, right));
  }

  /** Evaluates TRUE, or a probe column's {@code =} or {@code <} with a build column. */
  private static Boolean holds(Expr condition, List<Object> left, List<Object> right) {
    if (!(condition instanceof Expr.Call call)) {
      return true;
    }
    int column = ((Expr.Column) call.arguments().get(0)).index();
    Object a = left.get(column);
    Object b = right.get(column);
    if (a == null || b == null) {
      return null;
    }
    return call.name().equals("=")
        ? a.equals(b) && !a.equals(Double.NaN)
        : Values.compare(a, b) < 0;
  }

  private static List<Object> output(
      JoinSpec spec, List<Object> left, List<Object> right, Boolean mark) {
    List<Object> row = new ArrayList<>();
    spec.output()
        .forEach(
            column ->
                row.add(column < 3 ? left.get(column) : column < 6 ? right.get(column - 3) : mark));
    return row;
  }
}
