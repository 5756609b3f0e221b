package dev.slotwise.exec.plan;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Where a stage's rows come from. */
public sealed interface Source extends Serializable {
  /** The shuffles that must be complete before this can be read. */
  default List<Integer> shuffles() {
    return List.of();
  }

  /** The types of its rows, given those of each shuffle. */
  default List<Type> types(IntFunction<List<Type>> ofShuffle) {
    if (this instanceof TableScan scan) {
      return Field.types(scan.fields());
    }
    if (this instanceof Rows rows) {
      return rows.types();
    }
    if (this instanceof Analytic analytic) {
      return analytic.window().outputTypes(ofShuffle.apply(analytic.shuffle()));
    }
    if (this instanceof PartitionedJoin join) {
      return join.spec().outputTypes();
    }
    return this instanceof Series ? List.of(Type.INT64) : ofShuffle.apply(shuffles().get(0));
  }

  /**
   * Reads a table or files.
   *
   * @param table a position in the job's list of tables
   * @param columns positions in the table, which {@code fields} describes
   * @param filter a condition over those columns, applied as they are decoded
   * @param joinFilters key sets of joins further on, which drop rows that cannot match
   */
  record TableScan(
      int table,
      String name,
      List<Integer> columns,
      List<Field> fields,
      Expr filter,
      List<JoinFilter> joinFilters)
      implements Source {
    @Override
    public List<Integer> shuffles() {
      return joinFilters.stream().map(JoinFilter::build).toList();
    }

    public TableScan withJoinFilters(List<JoinFilter> filters) {
      return new TableScan(table, name, columns, fields, filter, filters);
    }
  }

  /**
   * Says that scanned column {@code column} must be in column {@code key} of shuffle {@code build}.
   * Below an aggregation it is {@code binding}: applying it to only some rows would leave part of a
   * group, on which a later expression might fail.
   */
  record JoinFilter(int column, int build, int key, boolean binding) implements Serializable {}

  /** Rows of constant expressions. */
  record Rows(List<Type> types, List<List<Expr>> rows) implements Source {}

  /**
   * The INT64 values from {@code start} to {@code stop} inclusive; all are constant expressions.
   */
  record Series(Expr start, Expr stop, Expr step) implements Source {}

  /** Reads a shuffle as it is: the given partitions, or all of it if none are given. */
  record Read(int shuffle, List<Integer> partitions) implements Source {
    public Read(int shuffle) {
      this(shuffle, List.of());
    }

    @Override
    public List<Integer> shuffles() {
      return List.of(shuffle);
    }
  }

  /**
   * Says that a source's skewed {@code partitions} were divided at run time by the next byte of
   * their hash, into one of {@code shuffles} for each that it reads.
   */
  record Divided(List<Integer> partitions, List<Integer> shuffles) implements Serializable {
    public static final Divided NONE = new Divided(List.of(), List.of());
  }

  /**
   * Finishes an aggregation, partition by partition. The shuffle holds {@code keyCount} keys and
   * then one state per call, and so does the output. With no keys there is exactly one row.
   */
  record MergeAggregate(int shuffle, int keyCount, List<AggregateCall> calls, Divided divided)
      implements Source {
    public MergeAggregate(int shuffle, int keyCount, List<AggregateCall> calls) {
      this(shuffle, keyCount, calls, Divided.NONE);
    }

    @Override
    public List<Integer> shuffles() {
      return Stream.concat(Stream.of(shuffle), divided.shuffles().stream()).toList();
    }
  }

  /**
   * Repeats earlier stages in rounds, and then reads shuffle {@code all}. A round reads {@code
   * current}, adds those rows to {@code all} and writes {@code next}, which becomes the {@code
   * current} of another round unless it is empty.
   *
   * @param kept shuffles that the rounds read and that are written only once
   * @param tables build sides that are the same in each round, so that their tables can stay
   */
  record Recursion(
      String name, int all, int current, int next, List<Integer> kept, List<Integer> tables)
      implements Source {
    /** The rounds that may give rows. */
    public static final int MAX_ROUNDS = 10_000;

    /** The failure of a recursion that passes {@link #MAX_ROUNDS}. */
    public QueryException endless() {
      return new QueryException(
          SqlState.LIMIT_EXCEEDED,
          String.format(
              Locale.ROOT,
              "The recursive query %s still gives rows after %,d rounds; give it a condition that ends it, or use UNION DISTINCT if it follows a cycle",
              name,
              MAX_ROUNDS));
    }

    @Override
    public List<Integer> shuffles() {
      return Stream.of(List.of(all, current, next), kept, tables).flatMap(List::stream).toList();
    }
  }

  /** Reads a shuffle in order. The stage's steps and sink see the rows in that order. */
  record Sort(int shuffle, List<SortKey> keys) implements Source {
    @Override
    public List<Integer> shuffles() {
      return List.of(shuffle);
    }
  }

  /**
   * Adds window functions to the rows of a shuffle that is hashed by the window's partition keys.
   */
  record Analytic(int shuffle, Window window) implements Source {
    @Override
    public List<Integer> shuffles() {
      return List.of(shuffle);
    }
  }

  /**
   * Joins two shuffles partition by partition. It replaces a join step whose table does not fit.
   */
  record PartitionedJoin(JoinSpec spec, int probe, int build, Divided divided) implements Source {
    public PartitionedJoin(JoinSpec spec, int probe, int build) {
      this(spec, probe, build, Divided.NONE);
    }

    @Override
    public List<Integer> shuffles() {
      return Stream.concat(Stream.of(probe, build), divided.shuffles().stream()).toList();
    }
  }
}
