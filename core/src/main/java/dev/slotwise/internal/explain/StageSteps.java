package dev.slotwise.internal.explain;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.plan.AggregateCall;
import dev.slotwise.exec.plan.JoinKey;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.plan.JoinSpec;
import dev.slotwise.exec.plan.Sink;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.plan.Window;
import dev.slotwise.exec.plan.WindowCall;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the stages of one plan into steps that read well. Plans count columns by position, so this
 * follows each column's name from its scan through steps and shuffles, and numbers computed ones.
 */
final class StageSteps {
  private static final int MOST_VALUES_ROWS = 3;

  private final StagedPlan plan;
  private final @Nullable String destination;
  private final boolean numbered;
  private final Map<Integer, List<String>> shuffleColumns = new HashMap<>();
  private final Map<String, Integer> timesScanned = new HashMap<>();
  private int variables;

  // The stage being described.
  private List<ShownStep> steps = new ArrayList<>();
  private List<String> columns = List.of();

  /** With {@code numbered}, a scanned column is named once, as in {@code $1:city}. */
  StageSteps(StagedPlan plan, @Nullable String destination, boolean numbered) {
    this.numbered = numbered;
    this.plan = plan;
    this.destination = destination;
  }

  /** Describes the next stage. They must come in the plan's order. */
  List<ShownStep> describe(Stage stage) {
    steps = new ArrayList<>();
    source(stage.source());
    for (int i = 0; i < stage.steps().size(); i++) {
      step(stage.steps().get(i), i + 1);
    }
    steps.addAll(UserFunctionStep.of(stage));
    sink(stage);
    return steps;
  }

  private void source(Source source) {
    ExprText constants = new ExprText(List.of());
    if (source instanceof Source.TableScan scan) {
      scan(scan);
    } else if (source instanceof Source.Rows rows) {
      columns = rows.types().stream().map(unused -> variable()).toList();
      List<String> lines = new ArrayList<>(List.of(listed(columns)));
      rows.rows().stream()
          .limit(MOST_VALUES_ROWS)
          .forEach(row -> lines.add("VALUES (" + constants.list(row) + ")"));
      if (rows.rows().size() > MOST_VALUES_ROWS) {
        lines.add("and " + (rows.rows().size() - MOST_VALUES_ROWS) + " more");
      }
      add("READ", lines, 0);
    } else if (source instanceof Source.Series series) {
      columns = List.of(variable());
      String bounds = constants.list(List.of(series.start(), series.stop(), series.step()));
      add("READ", List.of(listed(columns), "FROM generate_series(" + bounds + ")"), 0);
    } else if (source instanceof Source.Read read) {
      read(read.shuffle(), partitions("ONLY", read.partitions()), 0);
    } else if (source instanceof Source.Recursion loop) {
      String remark =
          "RECURSIVE %s: REPEAT WITH %s AS %s UNTIL IT IS EMPTY"
              .formatted(
                  ExprText.printable(loop.name()), writers(loop.next()), writers(loop.current()));
      read(loop.all(), List.of(remark), 0);
    } else if (source instanceof Source.MergeAggregate merge) {
      read(merge.shuffle(), divided(merge.divided()), ShownStep.RECORDS_READ);
      aggregate(IntStream.range(0, merge.keyCount()).boxed().toList(), merge.calls(), "", 0);
    } else if (source instanceof Source.Analytic analytic) {
      read(analytic.shuffle(), List.of(), ShownStep.RECORDS_READ);
      window(analytic.window());
    } else if (source instanceof Source.Sort sort) {
      read(sort.shuffle(), List.of(), ShownStep.RECORDS_READ);
      add("SORT", List.of(order(sort.keys())), 0);
    } else {
      Source.PartitionedJoin join = (Source.PartitionedJoin) source;
      List<String> more =
          new ArrayList<>(
              List.of(listed(columnsOf(join.build())), "FROM " + writers(join.build())));
      more.addAll(divided(join.divided()));
      read(join.probe(), more, ShownStep.RECORDS_READ);
      join(join.spec(), "EACH WITH EACH", join.build(), 0);
    }
  }

  private void window(Window window) {
    List<String> names = new ArrayList<>(columns);
    List<String> lines = new ArrayList<>();
    for (WindowCall call : window.calls()) {
      String name = variable();
      names.add(name);
      lines.add(name + " := " + WindowText.of(call, window, columns, order(window.order())));
    }
    columns = names;
    add("ANALYTIC_FUNCTION", lines, 0);
  }

  private void scan(Source.TableScan scan) {
    columns = new ArrayList<>();
    List<String> declared = new ArrayList<>();
    for (Field field : scan.fields()) {
      String name = numbered ? variable() : scanned(field.name());
      columns.add(name);
      declared.add(numbered ? name + ":" + ExprText.printable(field.name()) : name);
    }
    List<String> conditions = new ArrayList<>(conjuncts(scan.filter(), columns));
    for (Source.JoinFilter filter : scan.joinFilters()) {
      conditions.add(
          "%s MAY MATCH %s OF %s"
              .formatted(
                  columns.get(filter.column()),
                  columnsOf(filter.build()).get(filter.key()),
                  writers(filter.build())));
    }
    List<String> read = List.of(listed(declared), "FROM " + ExprText.printable(scan.name()));
    add("READ", read, conditions.isEmpty() ? 0 : ShownStep.RECORDS_READ);
    if (!conditions.isEmpty()) {
      add("FILTER", chained("", conditions), 0);
    }
  }

  private void read(int shuffle, List<String> remarks, int rows) {
    columns = columnsOf(shuffle);
    List<String> lines = new ArrayList<>(List.of(listed(columns), "FROM " + writers(shuffle)));
    lines.addAll(remarks);
    add("READ", lines, rows);
  }

  private List<String> divided(Source.Divided divided) {
    List<String> from = divided.shuffles().stream().map(this::writers).toList();
    return partitions("AND FROM " + String.join(", ", from) + " FOR", divided.partitions());
  }

  private static List<String> partitions(String lead, List<Integer> skewed) {
    String noun = skewed.size() == 1 ? " SKEWED PARTITION" : " SKEWED PARTITIONS";
    return skewed.isEmpty() ? List.of() : List.of(lead + " " + skewed.size() + noun);
  }

  private void step(Step step, int rows) {
    ExprText text = new ExprText(columns);
    if (step instanceof Step.Filter filter) {
      add("FILTER", chained("", conjuncts(filter.condition(), columns)), rows);
    } else if (step instanceof Step.Project project) {
      project(List.of(project.columns()), rows);
    } else if (step instanceof Step.Unnest unnest) {
      String array = columns.get(unnest.array());
      List<String> names = new ArrayList<>(unnest.passed().stream().map(columns::get).toList());
      names.addAll(List.of("ELEMENT(" + array + ")", "OFFSET(" + array + ")"));
      add("COMPUTE", List.of((unnest.outer() ? "LEFT UNNEST " : "UNNEST ") + array), rows);
      columns = names;
    } else if (step instanceof Step.Expand expand) {
      project(expand.projections(), rows);
    } else if (step instanceof Step.PartialAggregate aggregate) {
      String phase =
          aggregate.enough() == Long.MAX_VALUE
              ? "PARTIAL "
              : "FIRST " + aggregate.enough() + " OF PARTIAL ";
      aggregate(aggregate.keys(), aggregate.calls(), phase, rows);
    } else if (step instanceof Step.Join join) {
      join(join.spec(), "EACH WITH ALL", join.build(), rows);
    } else if (step instanceof Step.TopPerGroup top) {
      String groups = top.keys().stream().map(columns::get).collect(Collectors.joining(", "));
      String kept =
          "KEEP "
              + top.count()
              + (top.dense() ? " RANKS" : "")
              + " PER "
              + (groups.isEmpty() ? "WORKER" : groups);
      add("SORT", List.of(order(top.order()), kept), rows);
    } else if (step instanceof Step.TopN top) {
      String kept = "KEEP " + bounds(text, top.count(), top.offset()) + " PER WORKER";
      add("SORT", List.of(order(top.keys()), kept), rows);
    } else {
      Step.Limit limit = (Step.Limit) step;
      add("LIMIT", List.of(bounds(text, limit.count(), limit.offset())), rows);
    }
  }

  /** A projection that only moves or drops columns costs nothing, and is not shown. */
  private void project(List<List<Expr>> projections, int rows) {
    ExprText text = new ExprText(columns);
    List<String> lines = new ArrayList<>();
    if (projections.size() > 1) {
      lines.add("EXPAND EACH ROW INTO " + projections.size());
    }
    List<String> names = new ArrayList<>();
    for (int i = 0; i < projections.get(0).size(); i++) {
      int position = i;
      List<Expr> forms = projections.stream().map(projection -> projection.get(position)).toList();
      boolean same = forms.stream().allMatch(forms.get(0)::equals);
      if (same && forms.get(0) instanceof Expr.Column column) {
        names.add(columns.get(column.index()));
      } else {
        names.add(variable());
        lines.add(
            names.get(i) + " := " + (same ? text.of(forms.get(0)) : "[" + text.list(forms) + "]"));
      }
    }
    columns = names;
    if (!lines.isEmpty()) {
      add("COMPUTE", lines, rows);
    }
  }

  private void aggregate(List<Integer> keys, List<AggregateCall> calls, String phase, int rows) {
    List<String> names = new ArrayList<>(chosen(columns, keys));
    List<String> lines = new ArrayList<>();
    if (!keys.isEmpty()) {
      lines.add(phase + "GROUP BY " + listed(names));
    }
    for (AggregateCall call : calls) {
      String name = variable();
      String function =
          call.op() == AggregateCall.Op.MERGE_COUNT ? "SUM_OF_COUNTS" : call.op().name();
      String argument = call.argument() < 0 ? "*" : columns.get(call.argument());
      names.add(name);
      lines.add(name + " := " + function + "(" + argument + ")");
    }
    columns = names;
    add("AGGREGATE", lines.isEmpty() ? List.of(phase + "GROUP BY ()") : lines, rows);
  }

  private void join(JoinSpec spec, String method, int build, int rows) {
    List<String> both = new ArrayList<>(columns);
    List<String> built = columnsOf(build);
    both.addAll(built);
    List<String> conditions = new ArrayList<>();
    for (JoinKey key : spec.keys()) {
      String operator = key.nullsMatch() ? " IS NOT DISTINCT FROM " : " = ";
      conditions.add(columns.get(key.probe()) + operator + built.get(key.build()));
    }
    conditions.addAll(conjuncts(spec.residual(), both));
    String kind = spec.kind().name().replace('_', ' ');
    String algorithm = spec.keys().isEmpty() ? " NESTED LOOP JOIN " : " HASH JOIN ";
    List<String> lines = new ArrayList<>(List.of(kind + algorithm + method + " " + writers(build)));
    lines.addAll(chained("ON ", conditions));
    if (spec.kind() == JoinKind.MARK) {
      String mark = variable();
      boolean exists = spec.membership().equals(Expr.TRUE);
      lines.add(
          mark
              + " := "
              + (exists ? "EXISTS" : "ANY(" + new ExprText(both).of(spec.membership()) + ")"));
      both.add(mark);
    }
    columns = chosen(both, spec.output());
    add("JOIN", lines, rows);
  }

  private void sink(Stage stage) {
    if (stage.sink() instanceof Sink.ToShuffle sink) {
      shuffleColumns.putIfAbsent(sink.shuffle(), columns);
      String keys =
          sink.keys().isEmpty() ? "" : " BY HASH(" + listed(chosen(columns, sink.keys())) + ")";
      String target = "TO " + StageNames.output(stage.id()) + keys;
      add("WRITE", List.of(listed(columns), target), ShownStep.RECORDS_WRITTEN);
      return;
    }
    List<String> named = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      String name = ExprText.printable(plan.output().get(i).name());
      named.add(columns.get(i).equalsIgnoreCase(name) ? name : columns.get(i) + " AS " + name);
    }
    String result = numbered ? StageNames.output(stage.id()) : "the result";
    String target = "TO " + (destination == null ? result : ExprText.printable(destination));
    add("WRITE", List.of(listed(numbered ? columns : named), target), ShownStep.RECORDS_WRITTEN);
  }

  private String order(List<SortKey> keys) {
    List<String> parts = new ArrayList<>();
    for (SortKey key : keys) {
      String nulls = key.nullsFirst() ? " NULLS FIRST" : " NULLS LAST";
      parts.add(
          columns.get(key.column())
              + (key.descending() ? " DESC" : " ASC")
              + (key.nullsFirst() == key.descending() ? nulls : ""));
    }
    return listed(parts);
  }

  private static String bounds(ExprText text, Expr count, Expr offset) {
    return (isConstant(count, Long.MAX_VALUE) ? "ALL" : text.of(count))
        + (isConstant(offset, 0) ? "" : " OFFSET " + text.of(offset));
  }

  private static boolean isConstant(Expr expr, long value) {
    return expr.equals(new Expr.Literal(value, Type.INT64));
  }

  private static List<String> conjuncts(Expr condition, List<String> names) {
    return Exprs.conjuncts(condition).stream().map(new ExprText(names)::conjunct).toList();
  }

  private static List<String> chained(String first, List<String> conditions) {
    return IntStream.range(0, conditions.size())
        .mapToObj(i -> (i == 0 ? first : "AND ") + conditions.get(i))
        .toList();
  }

  /** A name that an earlier scan has used gets a number, so that a self-join can be followed. */
  private String scanned(String name) {
    int times = timesScanned.merge(name.toLowerCase(Locale.ROOT), 1, Integer::sum);
    return ExprText.printable(name) + (times == 1 ? "" : "#" + times);
  }

  private String variable() {
    variables++;
    return "$" + variables;
  }

  private List<String> columnsOf(int shuffle) {
    return requireNonNull(shuffleColumns.get(shuffle), "a shuffle is read before it is written");
  }

  private String writers(int shuffle) {
    return plan.stages().stream()
        .filter(stage -> stage.sink() instanceof Sink.ToShuffle sink && sink.shuffle() == shuffle)
        .map(stage -> StageNames.output(stage.id()))
        .collect(Collectors.joining(", "));
  }

  private static List<String> chosen(List<String> names, List<Integer> positions) {
    return positions.stream().map(names::get).toList();
  }

  private static String listed(List<String> names) {
    return names.isEmpty() ? "no columns" : String.join(", ", names);
  }

  private void add(String kind, List<String> substeps, int rows) {
    steps.add(new ShownStep(kind, substeps.isEmpty() ? List.of("TRUE") : substeps, rows));
  }
}
