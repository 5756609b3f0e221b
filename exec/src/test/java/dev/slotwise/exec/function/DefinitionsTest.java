package dev.slotwise.exec.function;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.compile.KernelCache;
import dev.slotwise.exec.compile.Projector;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.text.Interval;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Checks that hold for every function in the table. */
class DefinitionsTest extends FunctionTestBase {
  private static final Path REFERENCE = Path.of("..", "docs", "functions.md");
  private static final String MARKER =
      "<!-- The table below is generated. Update it with: mvn test -pl exec -Dtest=DefinitionsTest -Dslotwise.rewrite -->\n";

  /** {@link #outcome} fails on a crash, a stray read, an undeclared error or twins that differ. */
  @Test
  void everyFunctionKeepsItsDeclarationOnExtremeArguments() {
    for (String name : Functions.names()) {
      for (Overload overload : Functions.overloads(name)) {
        for (int i = 0; i < 120 && !trustsPlanner(overload); i++) {
          useZone(ZoneId.of(List.of("UTC", "-12:00", "+14:00").get(i % 3)));
          Expr.Call call = extremeCall(overload);
          assertTrue(outcome(call) != null || overload.nullable(), call::toString);
        }
      }
    }
  }

  /** The compiler picks among methods of one name by itself, and may not pick as the table does. */
  @Test
  void everyFunctionWithTextCompilesToTheSameResult() {
    Environment environment =
        new Environment(new KernelCache(), account, List.of(), ZoneOffset.UTC, NOW);
    for (String name : Functions.names()) {
      List<Expr> calls = new ArrayList<>();
      for (Overload overload : Functions.overloads(name)) {
        if (trustsPlanner(overload)
            || overload.volatility() == Volatility.VOLATILE
            || overload.arguments().stream().noneMatch(Kind::isView)) {
          continue;
        }
        Stream.generate(() -> extremeCall(overload))
            .limit(200)
            .filter(call -> !(outcome(call) instanceof SqlState))
            .findFirst()
            .ifPresent(calls::add);
      }
      try (Projector projector = new Projector(calls, environment)) {
        Batch row = projector.project(new Batch(new Vector[0], 1));
        for (int i = 0; i < calls.size(); i++) {
          assertEquals(
              evaluate(calls.get(i)), Values.get(row.column(i), 0), calls.get(i)::toString);
        }
      }
    }
  }

  private Expr.Call extremeCall(Overload overload) {
    List<Expr> arguments =
        IntStream.range(0, overload.arguments().size())
            .mapToObj(at -> extreme(overload, at))
            .toList();
    return new Expr.Call(overload.name(), arguments, overload.resultType(Exprs.types(arguments)));
  }

  @Test
  void referenceIsCurrent() throws IOException {
    String page = Files.readString(REFERENCE);
    String current = page.substring(0, page.indexOf(MARKER)) + MARKER + table();
    if (System.getProperty("slotwise.rewrite") != null) {
      Files.writeString(REFERENCE, current);
    }
    assertEquals(current, Files.readString(REFERENCE), MARKER);
  }

  private static String table() {
    StringBuilder table =
        new StringBuilder("\n| name | meaning | arguments and result |\n| --- | --- | --- |\n");
    for (String name : Functions.names()) {
      if (name.startsWith("$")) {
        continue;
      }
      List<Overload> overloads = Functions.overloads(name);
      List<String> docs =
          overloads.stream().map(Overload::doc).filter(doc -> !doc.isEmpty()).distinct().toList();
      assertEquals(1, docs.size(), name + " needs exactly one description");
      String signatures =
          overloads.stream().map(DefinitionsTest::signature).collect(Collectors.joining("<br>"));
      table.append(
          "| `%s` | %s | %s |\n"
              .formatted(name.replace("|", "\\|"), docs.get(0).replace("|", "\\|"), signatures));
    }
    table.append(
        "\n## Statistics, bits and sketches\n\n| name | meaning | arguments and result |\n| --- | --- | --- |\n");
    new TreeMap<>(StateAggregate.BY_NAME)
        .forEach(
            (name, aggregate) -> {
              Kind result = Functions.overloads(aggregate.finish()).get(0).result();
              String signatures =
                  Functions.overloads(aggregate.start()).stream()
                      .map(start -> signature(start).replaceFirst("BYTES$", result.name()))
                      .collect(Collectors.joining("<br>"));
              table.append("| `%s` | %s | %s |\n".formatted(name, aggregate.doc(), signatures));
            });
    return table.toString();
  }

  private static String signature(Overload overload) {
    int count = overload.arguments().size();
    return ("("
            + String.join(", ", overload.written().subList(0, count))
            + ") → "
            + overload.written().get(count))
        .replace("<", "&lt;");
  }

  /** Whether it is a hidden part of ARRAY or STRUCT, whose arguments the planner makes to match. */
  private static boolean trustsPlanner(Overload overload) {
    return overload.name().startsWith("$EACH_")
        || overload.name().equals("$UNPACK")
        || (overload.name().startsWith("$")
            && StateAggregate.BY_NAME.values().stream()
                .anyMatch(aggregate -> aggregate.finish().equals(overload.name())))
        || (overload.name().startsWith("$")
            && (overload.result().isNested()
                || overload.arguments().stream().anyMatch(Kind::isNested)))
        || (overload.name().equals("CAST") && overload.result().isNested());
  }

  private Expr extreme(Overload overload, int position) {
    if (overload.written().get(position).startsWith("ANY")) {
      List<Expr> fields = new ArrayList<>();
      for (int i = overload.written().contains("ANY") ? 1 : random.nextInt(3); i > 0; i--) {
        fields.add(
            extreme(
                pick(
                    Kind.STRING,
                    Kind.STRING,
                    Kind.INT64,
                    Kind.FLOAT64,
                    Kind.DECIMAL,
                    Kind.JSON,
                    Kind.BYTES,
                    Kind.INTERVAL)));
      }
      return new Expr.Special(
          Expr.Form.NEST,
          fields,
          Type.struct(Collections.nCopies(fields.size(), ""), Exprs.types(fields)));
    }
    if (overload.arguments().get(position) != Kind.ARRAY) {
      return extreme(overload.arguments().get(position));
    }
    Kind element = Objects.requireNonNullElse(overload.element(position), Kind.STRING);
    List<@Nullable Object> elements = new ArrayList<>();
    for (int i = random.nextInt(4); i > 0; i--) {
      elements.add(random.nextInt(4) == 0 ? null : ((Expr.Literal) extreme(element)).value());
    }
    Type type = Type.array(Type.of(element));
    return new Expr.Literal(BoxedNested.of(type, elements), type);
  }

  private Expr extreme(Kind kind) {
    LocalDateTime time =
        pick(
            LocalDateTime.of(1, 1, 1, 0, 0),
            LocalDateTime.of(1969, 12, 31, 23, 59, 59),
            LocalDateTime.of(9999, 12, 31, 23, 59, 59, 999_999_000));
    if (kind == Kind.INTERVAL) {
      Interval interval =
          new Interval(
              pick(0, 13, -120_000), pick(0, -31, 3_660_000), pick(0L, -1L, 3_660_000 * Civil.DAY));
      return new Expr.Literal(new ByteString(interval.toBytes()), Type.INTERVAL);
    }
    if (kind == Kind.JSON) {
      return new Expr.Literal(
          pick("null", "1.5", "-7", "true", "\"12\"", "[1,[],{}]", "{\"a\":{\"b\":[2]}}"),
          Type.JSON);
    }
    String text =
        pick(
            "$.a",
            "$[1]",
            "%T",
            "%'9.2g",
            "round",
            "UTC",
            "%c %Ez %U %j",
            "YYYY-MM",
            "MONDAY",
            "MONTH",
            "999.9",
            "(a)|.",
            "",
            " ",
            "%",
            "a\\",
            "é€😀",
            "12",
            "2020-02-29",
            "a text longer than one view");
    return expr(
        switch (kind) {
          case BOOL -> random.nextBoolean();
          case INT64 -> pick(0L, 1L, -1L, 2L, 12L, -400L, 1L << 32, Long.MIN_VALUE, Long.MAX_VALUE);
          case FLOAT64 ->
              pick(
                  0.0,
                  -0.0,
                  1.0,
                  -2.5,
                  Double.MIN_VALUE,
                  Double.MAX_VALUE,
                  -Double.MAX_VALUE,
                  Double.NaN,
                  Double.NEGATIVE_INFINITY);
          case DECIMAL -> randomDecimal();
          case STRING, JSON, INTERVAL -> text;
          case BYTES ->
              new ByteString(
                  text.getBytes(pick(StandardCharsets.UTF_8, StandardCharsets.ISO_8859_1)));
          case ARRAY, STRUCT -> throw new IllegalArgumentException(kind + " needs a type");
          case DATE -> time.toLocalDate();
          case TIME -> time.toLocalTime();
          case DATETIME -> time;
          case TIMESTAMP -> time.toInstant(ZoneOffset.UTC);
        });
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
