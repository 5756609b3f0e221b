package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.operator.Operator;
import dev.slotwise.exec.operator.WorkerContext;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.plan.JoinSpec;
import dev.slotwise.exec.type.Type;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Probes a join table, for every kind of join. */
public final class JoinOperator implements Operator {
  private final Probing probing;
  private final JoinTable table;
  private final JoinKind kind;
  private final WorkerContext context;
  private final PairFinder finder;
  private final PairColumns output;
  private final @Nullable PairTest isMember;
  private final @Nullable PairTest mayBeMember;
  private final @Nullable Marks carried;
  private final Buffer markColumn;
  private final boolean emitsPairs;
  private final boolean usesMarks;

  /** Whether a probe row can stop at a build row that has matched, as its chain is being walked. */
  private final boolean sharesChains;

  /** By probe position. */
  private final byte[] marks = new byte[Batch.CAPACITY];

  private @Nullable Batch probe;
  private boolean finished;

  public JoinOperator(Probing probing, WorkerContext context) {
    this(probing, null, context);
  }

  /**
   * With {@code carried}, probe batches have no selection and come in the same order in each pass.
   */
  JoinOperator(Probing probing, @Nullable Marks carried, WorkerContext context) {
    Environment environment = context.environment();
    this.probing = probing;
    this.table = probing.table;
    this.carried = carried;
    this.context = context;
    JoinSpec spec = table.shape.spec();
    this.kind = spec.kind();
    this.emitsPairs = kind.emitsPairs();
    this.sharesChains = !emitsPairs && kind.tracksBuild() && table.shape.matchesOnKeysAlone();
    this.usesMarks = sharesChains || kind == JoinKind.SEMI || kind.keepsUnmatchedProbe();
    this.finder = new PairFinder(table, usesMarks && !emitsPairs, environment);
    this.output =
        new PairColumns(
            table,
            spec,
            spec.output().stream().mapToInt(Integer::intValue).toArray(),
            environment.account());
    boolean compares = !spec.membership().equals(Expr.TRUE);
    this.isMember = compares ? new PairTest(spec.membership(), table, environment) : null;
    this.mayBeMember =
        compares
            ? new PairTest(
                Exprs.special(Expr.Form.IS_NULL, Type.BOOL, spec.membership()), table, environment)
            : null;
    this.markColumn = new Buffer(environment.account());
    probing.enter();
  }

  @Override
  public void push(Batch input) {
    probe = input;
    if (carried != null) {
      carried.load(marks, input.count());
    } else if (usesMarks) {
      Arrays.fill(marks, 0, input.extent(), Marks.FALSE);
    }
    finder.start(input);
  }

  @Override
  public @Nullable Batch pull() {
    Batch batch = probe;
    if (batch == null) {
      return finished && kind.tracksBuild() ? buildRows() : null;
    }
    if (finder.hasNext()) {
      int count = finder.next(marks);
      if (count > 0) {
        record(batch, count);
        if (emitsPairs) {
          return finder.ascends(count)
              ? output.inPlace(batch, finder.positions, finder.rows, count)
              : output.dense(batch, finder.positions, finder.rows, count);
        }
      }
      if (finder.hasNext()) {
        return Batch.EMPTY;
      }
    }
    probe = null;
    if (carried != null) {
      carried.save(marks, batch.count());
    }
    return usesMarks && !sharesChains && (carried == null || carried.isLastPass())
        ? probeRows(batch)
        : null;
  }

  /** Notes on either side that the last pairs matched. */
  private void record(Batch batch, int count) {
    int[] positions = finder.positions;
    if (kind.tracksBuild()) {
      flagBuildRows(count);
    }
    if (isMember != null && mayBeMember != null) {
      Batch unknown = mayBeMember.apply(batch, positions, finder.rows, count);
      for (int i = 0; i < unknown.count(); i++) {
        int position = positions[unknown.positions()[i]];
        marks[position] = marks[position] == Marks.TRUE ? Marks.TRUE : Marks.NULL;
      }
      Batch members = isMember.apply(batch, positions, finder.rows, count);
      for (int i = 0; i < members.count(); i++) {
        marks[positions[members.positions()[i]]] = Marks.TRUE;
      }
    } else if (usesMarks && !sharesChains) {
      for (int i = 0; i < count; i++) {
        marks[positions[i]] = Marks.TRUE;
      }
    }
  }

  private void flagBuildRows(int count) {
    long flags = table.matchedFlags();
    int[] positions = finder.positions;
    int[] rows = finder.rows;
    for (int i = 0; i < count; i++) {
      // A row that has stopped must flag no more, or it could stop the one that is walking on.
      if (sharesChains && marks[positions[i]] == Marks.TRUE) {
        continue;
      }
      if (OffHeap.getByte(flags + rows[i]) == 0) {
        OffHeap.putByte(flags + rows[i], (byte) 1);
      } else if (sharesChains) {
        marks[positions[i]] = Marks.TRUE;
      }
    }
  }

  private @Nullable Batch probeRows(Batch batch) {
    if (kind == JoinKind.MARK) {
      return output.probeOnly(batch, markVector(batch));
    }
    int unwanted = kind == JoinKind.SEMI ? Marks.FALSE : Marks.TRUE;
    int[] selected = batch.positions();
    int[] chosen = finder.positions;
    int count = 0;
    for (int i = 0; i < batch.count(); i++) {
      chosen[count] = selected[i];
      count += marks[selected[i]] ^ unwanted;
    }
    return count == 0
        ? null
        : output.probeOnly(count == batch.count() ? batch : batch.select(chosen, count), null);
  }

  private Vector markVector(Batch batch) {
    long validity = markColumn.reserve(Validity.bytes(Batch.CAPACITY) + Batch.CAPACITY);
    long values = validity + Validity.bytes(Batch.CAPACITY);
    OffHeap.copy(marks, 0, values, batch.extent());
    Validity.setAllValid(validity, batch.extent());
    Vector key =
        table.shape.nullAware() && table.facts.hasRows()
            ? batch.column(table.shape.spec().keys().get(0).probe())
            : null;
    boolean nulls = false;
    for (int i = 0; i < batch.count(); i++) {
      int position = batch.positions()[i];
      if (marks[position] == Marks.NULL
          || (marks[position] == Marks.FALSE
              && key != null
              && (table.facts.hasNullKey() || key.isNull(position)))) {
        Validity.setNull(validity, position);
        nulls = true;
      }
    }
    return Vector.flat(Type.BOOL, 1, values, nulls ? validity : 0);
  }

  private @Nullable Batch buildRows() {
    if (!probing.over.isDone()) {
      return context.waitFor(probing.over);
    }
    long piece = probing.buildBatches.take();
    if (piece < 0) {
      return null;
    }
    int first = (int) piece * Batch.CAPACITY;
    int end = Math.min(table.rowCount(), first + Batch.CAPACITY);
    int unwanted = kind == JoinKind.RIGHT_SEMI ? 0 : 1;
    long flags = table.matchedFlags();
    int[] rows = finder.rows;
    int count = 0;
    for (int row = first; row < end; row++) {
      rows[count] = row;
      count += OffHeap.getByte(flags + row) ^ unwanted;
    }
    return count == 0 ? Batch.EMPTY : output.buildOnly(rows, count);
  }

  @Override
  public void finish() {
    if (!finished) {
      finished = true;
      probing.leave();
    }
  }

  @Override
  public boolean isSatisfied() {
    return table.rowCount() == 0 && !kind.keepsUnmatchedProbe();
  }

  /** A worker that stops early does so because no more rows are wanted, so the others may go on. */
  @Override
  public void close() {
    finish();
    finder.close();
    output.close();
    markColumn.close();
    if (isMember != null && mayBeMember != null) {
      isMember.close();
      mayBeMember.close();
    }
  }
}
