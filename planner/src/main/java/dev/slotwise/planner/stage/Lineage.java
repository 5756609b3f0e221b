package dev.slotwise.planner.stage;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.plan.JoinKey;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.plan.JoinSpec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * For each column of a relation, the scanned columns that it is a copy of, such that a row of a
 * scan can be dropped if all the rows that come of it would be. A join above can then have those
 * scans drop the values that its build side lacks.
 */
record Lineage(List<List<ScanDraft.Column>> columns) {
  static Lineage none(int width) {
    return new Lineage(Collections.nCopies(width, List.of()));
  }

  static Lineage of(ScanDraft scan, int width) {
    return new Lineage(
        IntStream.range(0, width)
            .mapToObj(column -> List.of(new ScanDraft.Column(scan, column, false)))
            .toList());
  }

  Lineage project(List<Expr> exprs) {
    return new Lineage(
        exprs.stream()
            .map(
                expr ->
                    expr instanceof Expr.Column column
                        ? columns.get(column.index())
                        : List.<ScanDraft.Column>of())
            .toList());
  }

  /** Dropping whole groups is safe, so an aggregation keeps the lineage of its keys. */
  Lineage aggregate(List<Integer> keys, int calls) {
    List<List<ScanDraft.Column>> result = new ArrayList<>();
    keys.forEach(
        key -> result.add(columns.get(key).stream().map(ScanDraft.Column::asGrouped).toList()));
    result.addAll(none(calls).columns);
    return new Lineage(result);
  }

  /** Dropping whole partitions is safe, and dropping any other rows is not. */
  Lineage window(List<Integer> keys, int width) {
    List<List<ScanDraft.Column>> result = new ArrayList<>(none(width).columns);
    Lineage grouped = aggregate(keys, 0);
    for (int i = 0; i < keys.size(); i++) {
      result.set(keys.get(i), grouped.columns.get(i));
    }
    return new Lineage(result);
  }

  Lineage union(Lineage other) {
    return new Lineage(
        IntStream.range(0, columns.size())
            .mapToObj(column -> both(columns.get(column), other.columns.get(column)))
            .toList());
  }

  /**
   * A side keeps its lineage unless dropping its rows would bring out unmatched rows of the other.
   * A key also gains the lineage of its equal.
   */
  Lineage join(Lineage build, JoinSpec spec) {
    int probeWidth = columns.size();
    JoinKind kind = spec.kind();
    Lineage left = kind.keepsUnmatchedBuild() ? none(probeWidth) : this;
    Lineage right = kind.keepsUnmatchedProbe() ? none(build.columns.size()) : build;
    List<List<ScanDraft.Column>> all = new ArrayList<>(left.columns);
    all.addAll(right.columns);
    all.add(List.of());
    for (JoinKey key : spec.keys()) {
      all.set(key.probe(), both(all.get(key.probe()), right.columns.get(key.build())));
      all.set(
          probeWidth + key.build(),
          both(all.get(probeWidth + key.build()), left.columns.get(key.probe())));
    }
    return new Lineage(spec.output().stream().map(all::get).toList());
  }

  private static List<ScanDraft.Column> both(
      List<ScanDraft.Column> first, List<ScanDraft.Column> second) {
    return Stream.concat(first.stream(), second.stream()).distinct().toList();
  }
}
