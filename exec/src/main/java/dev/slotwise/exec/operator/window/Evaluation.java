package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.plan.Frame;
import dev.slotwise.exec.plan.Window;
import dev.slotwise.exec.plan.WindowCall;
import dev.slotwise.exec.type.Kind;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Returns stretches of a sorted run with the values of a window's functions. One worker's. */
final class Evaluation implements AutoCloseable {
  private static final Accumulator COUNT =
      new Accumulator() {
        @Override
        public void clear() {}

        @Override
        public void update(Vector values, int position, int sign) {}

        @Override
        public void write(long count, Results results, int position) {
          results.setLong(position, count);
        }
      };

  private final SortedRun run;
  private final Window window;
  private final StageContext stage;
  private final Tape.Head rows;
  private final Groups partitions;
  private final Groups peers;
  private final Map<Frame, Spans> frames = new HashMap<>();
  private final List<Evaluator> evaluators = new ArrayList<>();

  /** The frames and the evaluators, each after those that it reads. */
  private final List<Pass> passes = new ArrayList<>();

  private final Deque<Pass> due = new ArrayDeque<>();
  private final int[] selection = new int[Batch.CAPACITY];
  private Batch batch = Batch.EMPTY;
  private long nextRow;

  private long endRow;
  private int returned;

  Evaluation(SortedRun run, Window window, StageContext stage) {
    this.window = window;
    this.stage = stage;
    this.run = run;
    this.rows = run.rows.newHead();
    this.partitions = new Groups(run.partitionEnds);
    this.peers = new Groups(run.peerEnds);
    frames.put(Frame.WHOLE, partitions);
    window.calls().forEach(call -> evaluators.add(evaluator(call)));
    passes.addAll(evaluators);
  }

  private Spans newFrames(Frame frame) {
    Frames finder = new Frames(frame, window, run, partitions, peers, stage.environment());
    passes.add(finder);
    return finder.spans;
  }

  private Evaluator evaluator(WindowCall call) {
    BigDecimal constant = constant(call);
    Spans frame = frames.computeIfAbsent(call.frame(), this::newFrames);
    if (call.arguments().isEmpty()) {
      return new Ranking(call, frame, peers, constant.longValue(), stage.account());
    }
    int column = call.arguments().get(0);
    return switch (call.op()) {
      case COUNT -> sliding(call, COUNT, frame);
      case SUM ->
          sliding(call, call.type().kind() == Kind.FLOAT64 ? new FloatSums() : new Sums(), frame);

      case COMBINE ->
          new Combination(
              run.column(column),
              frame,
              call.repeats().isEmpty() ? null : new Repeats(call, run, partitions),
              stage);
      case MIN, MAX -> new Extreme(call, run.column(column), frame, stage);
      case ANY_VALUE ->
          new Navigation(call, new Argument(run, column, true), frame, constant, stage);
      case PERCENTILE_CONT ->
          new Interpolation(
              call.type(),
              new Argument(run, column, call.ignoreNulls()),
              frame,
              constant,
              stage.account());
      default -> {
        // An offset of 0 means the row itself, even if its value is NULL.
        boolean itself =
            !call.op().hasFrame()
                && call.op() != WindowCall.Op.PERCENTILE_DISC
                && constant.signum() == 0;
        yield new Navigation(
            call, new Argument(run, column, call.ignoreNulls() && !itself), frame, constant, stage);
      }
    };
  }

  private Evaluator sliding(WindowCall call, Accumulator state, Spans frame) {
    return new Sliding(
        call.type(),
        state,
        run.column(call.arguments().get(0)),
        frame,
        call.repeats().isEmpty() ? null : new Repeats(call, run, partitions),
        stage.account());
  }

  private BigDecimal constant(WindowCall call) {
    if (!call.op().hasConstant()) {
      return BigDecimal.ZERO;
    }
    Number value = (Number) stage.environment().evaluate(call.constant());
    double number = value == null ? Double.NaN : value.doubleValue();
    String fault =
        switch (call.op()) {
          case LAG, LEAD -> number >= 0 ? null : "The offset of %s must be at least 0";
          case NTILE -> number >= 1 ? null : "The number of buckets of %s must be at least 1";
          case NTH_VALUE -> number >= 1 ? null : "The position of %s must be at least 1";
          default -> number >= 0 && number <= 1 ? null : "The fraction of %s must be from 0 to 1";
        };
    if (fault != null) {
      throw new QueryException(
          SqlState.BAD_ARGUMENT,
          fault.replace("%s", call.op().name()) + ", not " + (value == null ? "NULL" : value));
    }
    return new BigDecimal(String.valueOf(value));
  }

  /** Turns to some rows of the sealed run. They follow the last ones, unless the run is new. */
  void start(long from, long to) {
    nextRow = from;
    endRow = to;
  }

  /** As {@link Cursor#next}. */
  @Nullable Batch next() {
    if (returned == batch.count()) {
      if (nextRow == endRow) {
        return null;
      }
      begin();
    }
    for (Evaluator evaluator : evaluators) {
      if (returned > 0 && evaluator.resume(returned)) {
        due.add(evaluator);
      }
    }
    if (!due.isEmpty()) {
      if (due.element().step()) {
        due.remove();
      }
      return Batch.EMPTY;
    }
    int from = returned;
    returned = batch.count();
    Vector[] columns = Arrays.copyOf(batch.columns(), batch.columnCount() + evaluators.size());
    for (int i = 0; i < evaluators.size(); i++) {
      returned = evaluators.get(i).load(from, returned);
      columns[batch.columnCount() + i] = evaluators.get(i).vector();
    }
    if (from == 0) {
      return new Batch(columns, returned);
    }
    System.arraycopy(batch.positions(), from, selection, 0, returned - from);
    return new Batch(columns, selection, returned - from);
  }

  private void begin() {
    batch = rows.batch(nextRow);
    partitions.advance(nextRow, batch.count());
    if (run.hasPeers) {
      peers.advance(nextRow, batch.count());
    }
    passes.forEach(pass -> pass.begin(nextRow, batch.count()));
    nextRow += batch.count();
    due.addAll(passes);
    returned = 0;
  }

  @Override
  public void close() {
    evaluators.forEach(Evaluator::close);
  }
}
