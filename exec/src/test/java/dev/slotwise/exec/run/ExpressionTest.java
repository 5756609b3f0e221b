package dev.slotwise.exec.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Compiled loops against the interpreter, on random expressions over every form of vector. */
final class ExpressionTest {
  private static final int SEEDS = Integer.getInteger("seeds", 120);
  private static final List<String> COMPARISONS = List.of("=", "<>", "<", "<=", ">", ">=");

  @Test
  void agreesWithTheInterpreter() {
    int failing = 0;
    try (Rig rig = new Rig(1, false)) {
      for (int seed = 0; seed < SEEDS; seed++) {
        Random random = new Random(seed * 32452843L);
        ShiftingTable table = Data.table(random, Data.TYPES, 120, random.nextBoolean() ? 12 : 13);
        Expr filter = safeFilter(random);
        Expr expr =
            expr(random, Data.TYPES.get(random.nextInt(Data.TYPES.size())), seed % 10 == 0 ? 6 : 3);
        failing += check(rig, table, filter, expr) ? 0 : 1;
      }
    }
    assertThat(failing).as("expressions that end in an error").isLessThan(SEEDS / 2);
  }

  @Test
  void compilesExpressionsThatAreTooLargeForOneMethod() {
    Expr number = new Expr.Column(0, Type.INT64);
    List<Expr> branches = new ArrayList<>();
    List<Expr> alternatives = new ArrayList<>();
    List<Expr> list = new ArrayList<>(List.of(number));
    for (long i = 0; i < 600; i++) {
      branches.add(Exprs.call("=", Type.BOOL, number, Rig.number(2 * i)));
      branches.add(
          Exprs.call(
              "CONCAT",
              Type.STRING,
              new Expr.Column(1, Type.STRING),
              new Expr.Literal("\" + " + i, Type.STRING)));
      alternatives.add(
          Exprs.call(
              "=",
              Type.BOOL,
              Exprs.call("+", Type.INT64, number, Rig.number(i)),
              Rig.number(4 * i)));
    }
    branches.add(new Expr.Literal(null, Type.STRING));
    LongStream.range(0, 10_000).forEach(i -> list.add(Rig.number(2 * i)));
    Expr filter =
        Exprs.and(
            List.of(
                new Expr.Special(Expr.Form.OR, alternatives, Type.BOOL),
                new Expr.Special(Expr.Form.IN, list, Type.BOOL)));
    try (Rig rig = new Rig(1, false)) {
      assertThat(
              check(
                  rig,
                  Data.table(new Random(1), Data.TYPES, 200, 1400),
                  filter,
                  new Expr.Special(Expr.Form.CASE, branches, Type.STRING)))
          .isTrue();
    }
  }

  /** Returns false if the expression fails, in which case it must fail both ways. */
  private static boolean check(Rig rig, ShiftingTable table, Expr filter, Expr expr) {
    Rig.Plan plan = new Rig.Plan();
    plan.result(plan.scan(table, filter), table.types, new Step.Project(List.of(expr)));
    List<List<Object>> expected = new ArrayList<>();
    try {
      for (List<Object> row : table.rows) {
        if (Boolean.TRUE.equals(rig.evaluate(filter, row))) {
          expected.add(Collections.singletonList(rig.evaluate(expr, row)));
        }
      }
    } catch (QueryException failure) {
      assertThatThrownBy(() -> rig.run(plan)).as("%s", expr).hasMessage(failure.getMessage());
      return false;
    }
    assertThat(rig.run(plan)).as("%s where %s", expr, filter).isEqualTo(expected);
    return true;
  }

  /** A filter that cannot fail, since its conjuncts may run in any order. */
  private static Expr safeFilter(Random random) {
    while (true) {
      Expr filter =
          Exprs.and(
              List.of(expr(random, Type.BOOL, 1), expr(random, Type.BOOL, 2))
                  .subList(0, random.nextInt(3)));
      if (!Functions.mayFail(filter)) {
        return filter;
      }
    }
  }

  private static Expr literal(Random random, Type type) {
    return new Expr.Literal(
        random.nextInt(12) == 0
            ? null
            : Data.value(type, random.nextInt(12), 12 + random.nextInt(2)),
        type);
  }

  private static Expr expr(Random random, Type type, int depth) {
    if (depth == 0) {
      return random.nextInt(3) == 0
          ? literal(random, type)
          : new Expr.Column(Data.TYPES.indexOf(type), type);
    }
    Function<Type, Expr> next =
        operand -> expr(random, operand, depth > 3 ? depth - 1 : random.nextInt(depth));
    return switch (random.nextInt(8)) {
      case 0 ->
          Exprs.special(
              Expr.Form.CASE,
              type,
              next.apply(Type.BOOL),
              next.apply(type),
              next.apply(Type.BOOL),
              next.apply(type),
              next.apply(type));
      case 1 -> Exprs.special(Expr.Form.COALESCE, type, next.apply(type), next.apply(type));
      default -> {
        Expr call = type.equals(Type.BOOL) ? condition(random, next) : call(random, type, next);
        yield call instanceof Expr.Call && random.nextInt(3) == 0
            ? Exprs.special(Expr.Form.SAFE, type, call)
            : call;
      }
    };
  }

  private static Expr call(Random random, Type type, Function<Type, Expr> next) {
    String operator = List.of("+", "-", "*").get(random.nextInt(3));
    return switch (type.kind()) {
      case INT64 ->
          random.nextBoolean()
              ? Exprs.call("LENGTH", type, next.apply(Type.STRING))
              : Exprs.call(operator, type, next.apply(type), next.apply(type));
      case FLOAT64 ->
          Exprs.call(
              random.nextBoolean() ? "SAFE_DIVIDE" : operator,
              type,
              next.apply(type),
              next.apply(type));
      case DECIMAL -> {
        List<Expr> operands = List.of(next.apply(Data.MONEY), next.apply(type));
        Type result =
            Functions.resolve(new Expr.Call(operator, operands, type))
                .resultType(Exprs.types(operands));
        yield Exprs.cast(new Expr.Call(operator, operands, result), type);
      }
      case STRING ->
          random.nextBoolean()
              ? Exprs.call("UPPER", type, next.apply(type))
              : Exprs.call(
                  "CONCAT", type, next.apply(type), Exprs.cast(next.apply(Data.WIDE), type));
      default -> Exprs.call("GREATEST", type, next.apply(type), next.apply(type));
    };
  }

  private static Expr condition(Random random, Function<Type, Expr> next) {
    Type type = Data.TYPES.get(random.nextInt(Data.TYPES.size()));
    return switch (random.nextInt(10)) {
      case 0, 1 ->
          Exprs.special(
              random.nextBoolean() ? Expr.Form.AND : Expr.Form.OR,
              Type.BOOL,
              next.apply(Type.BOOL),
              next.apply(Type.BOOL),
              next.apply(Type.BOOL));
      case 2 -> Exprs.not(next.apply(Type.BOOL));
      case 3 -> Exprs.special(Expr.Form.IS_NULL, Type.BOOL, next.apply(type));
      case 4 ->
          Exprs.special(Expr.Form.NOT_DISTINCT, Type.BOOL, next.apply(type), next.apply(type));
      case 5 ->
          new Expr.Special(
              Expr.Form.IN,
              Stream.concat(
                      Stream.of(next.apply(type)),
                      Stream.generate(() -> literal(random, type)).limit(1 + random.nextInt(7)))
                  .toList(),
              Type.BOOL);
      case 6 ->
          Exprs.call(
              "LIKE",
              Type.BOOL,
              next.apply(Type.STRING),
              random.nextBoolean()
                  ? new Expr.Literal("%1%", Type.STRING)
                  : next.apply(Type.STRING));
      default ->
          Exprs.call(
              COMPARISONS.get(random.nextInt(6)), Type.BOOL, next.apply(type), next.apply(type));
    };
  }
}
