package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.compile.ExprSelector;
import dev.slotwise.exec.compile.IntegerSelector;
import dev.slotwise.exec.compile.Selector;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Applies a condition one conjunct at a time, each to the rows that are left. Those that cannot
 * fail are ordered by how cheaply they have been dropping rows. Those that can fail run last and in
 * their given order, so they never see a row that an earlier one excludes.
 */
public final class Conjunction implements AutoCloseable {
  private static final int FIRST_REVIEW = 2;
  private static final int LONGEST_BETWEEN_REVIEWS = 64;

  /** A hint that passes more than this share of its rows is not worth its cost. */
  private static final double USELESS = 0.85;

  private final List<Test> safe = new ArrayList<>();
  private final List<Test> failing = new ArrayList<>();
  private final int[][] selections = {new int[Batch.CAPACITY], new int[Batch.CAPACITY]};
  private long batches;
  private long nextReview = FIRST_REVIEW;

  /** Makes sure that a column of a batch is there, for the batch's selected rows. */
  public interface Loader {
    void load(Batch batch, int column);
  }

  private static final class Test {
    final Selector selector;
    final int[] columns;
    final boolean hint;
    double seen;
    double passed;
    boolean resting;

    Test(Selector selector, boolean hint) {
      this.selector = selector;
      this.columns = selector.columns();
      this.hint = hint;
    }

    double passRate() {
      return (passed + 1) / (seen + 2);
    }

    double rank() {
      return selector.cost() / (1 - passRate());
    }
  }

  public Conjunction(Expr condition, Environment environment) {
    Map<Integer, Bounds.Interval> intervals = new TreeMap<>();
    for (Expr conjunct : Exprs.conjuncts(environment.bind(condition))) {
      Bounds.Comparison comparison = Bounds.of(conjunct);
      if (comparison != null && comparison.isInteger()) {
        intervals.merge(
            comparison.column().index(), comparison.integers(), Bounds.Interval::intersect);
      } else {
        boolean fixed = Functions.mayFail(conjunct) || Functions.isVolatile(conjunct);
        (fixed ? failing : safe).add(new Test(new ExprSelector(conjunct, environment), false));
      }
    }
    intervals.forEach(
        (column, interval) ->
            safe.add(
                new Test(
                    IntegerSelector.range(column, interval.min(), interval.max(), environment),
                    false)));
    safe.sort(Comparator.comparingDouble(Test::rank));
  }

  /**
   * Adds a test. A {@code hint} only saves work further on, so it is left out if it drops little.
   */
  void add(Selector selector, boolean hint) {
    safe.add(new Test(selector, hint));
    safe.sort(Comparator.comparingDouble(Test::rank));
  }

  /** Returns the rows that pass, valid until the next call. */
  public Batch apply(Batch input) {
    return apply(input, (batch, column) -> {});
  }

  Batch apply(Batch input, Loader loader) {
    if (++batches > nextReview) {
      review();
    }
    return run(failing, run(safe, input, loader), loader);
  }

  private Batch run(List<Test> tests, Batch input, Loader loader) {
    Batch batch = input;
    for (int i = 0; i < tests.size() && batch.count() > 0; i++) {
      Test test = tests.get(i);
      // A resting hint is still sampled, since other rows may suit it better.
      if (test.resting && batches % LONGEST_BETWEEN_REVIEWS != 0) {
        continue;
      }
      for (int column : test.columns) {
        loader.load(batch, column);
      }
      int[] passed = selections[batch.selection() == selections[0] ? 1 : 0];
      int count = test.selector.select(batch, passed);
      test.seen += batch.count();
      test.passed += count;
      if (count < batch.count()) {
        batch = batch.select(passed, count);
      }
    }
    return batch;
  }

  private void review() {
    nextReview = batches + Math.min(batches, LONGEST_BETWEEN_REVIEWS);
    safe.sort(Comparator.comparingDouble(Test::rank));
    for (Test test : safe) {
      test.resting = test.hint && test.passRate() > USELESS;
      test.seen *= 0.75;
      test.passed *= 0.75;
    }
  }

  @Override
  public void close() {
    safe.forEach(test -> test.selector.close());
    failing.forEach(test -> test.selector.close());
  }
}
