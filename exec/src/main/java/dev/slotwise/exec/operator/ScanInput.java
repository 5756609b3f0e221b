package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.jit.OutOfLine;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a table, filtering as it goes and decoding each column only for the rows still left. */
public final class ScanInput implements Input {
  private final Source.TableScan source;
  private final List<KeyFilter> keyFilters;
  private final Scan scan;
  private final PieceBounds bounds;
  private final Pieces pieces;
  private final long rows;
  private final Threshold.@Nullable On top;

  /** With a threshold, the pieces from the most promising on; otherwise empty. */
  private final List<Ranked> order = new ArrayList<>();

  private record Ranked(int piece, long rank) {}

  /** {@code keyFilters} has one entry for each of the source's join filters. */
  public ScanInput(
      Source.TableScan source,
      Table table,
      List<KeyFilter> keyFilters,
      Threshold.@Nullable On top,
      Environment environment) {
    this.top = top;
    this.source = source;
    this.keyFilters = keyFilters;
    Expr condition = environment.bind(source.filter());
    List<ColumnRange> ranges = Bounds.ranges(condition, source.columns());
    boolean possible = true;
    for (int i = 0; i < keyFilters.size(); i++) {
      KeyFilter filter = keyFilters.get(i);
      int column = source.joinFilters().get(i).column();
      Type type = source.fields().get(column).type();
      if (filter.min() > filter.max()) {
        possible = false;
      } else {
        ranges.add(
            new ColumnRange(
                source.columns().get(column),
                Values.box(type, filter.min()),
                Values.box(type, filter.max())));
      }
    }
    this.rows = table.statistics().rows();
    this.scan = table.scan(source.columns(), ranges);
    this.bounds = new PieceBounds(scan, condition);
    this.pieces = new Pieces(possible ? scan.pieceCount() : 0);
    for (int piece = 0; top != null && piece < pieces.count(); piece++) {
      order.add(new Ranked(piece, top.threshold().rank(scan.statistics(piece, top.column()))));
    }
    order.sort(Comparator.comparingLong(Ranked::rank));
  }

  public @Nullable Threshold threshold() {
    return top == null ? null : top.threshold();
  }

  @Override
  public Pieces pieces() {
    return pieces;
  }

  @Override
  public long rows() {
    return rows;
  }

  @Override
  public long workerBytes() {
    return scan.readerBytes();
  }

  @Override
  public Cursor newCursor(WorkerContext context) {
    return new ScanCursor(context);
  }

  @Override
  public void close() {
    scan.close();
  }

  private final class ScanCursor implements Cursor, Conjunction.Loader {
    private final WorkerContext context;
    private final Conjunction filter;
    private final PieceFilter pieceFilter;
    private final ScanReader reader;
    private boolean inPiece;

    ScanCursor(WorkerContext context) {
      this.context = context;
      this.pieceFilter = new PieceFilter(source.filter(), context.environment());
      this.filter = new Conjunction(source.filter(), context.environment());
      for (int i = 0; i < keyFilters.size(); i++) {
        Source.JoinFilter use = source.joinFilters().get(i);
        filter.add(
            keyFilters.get(i).newSelector(use.column(), context.environment()), !use.binding());
      }
      if (top != null) {
        filter.add(top.threshold().newSelector(top.column()), true);
      }
      this.reader = scan.newReader(context.stage().account());
    }

    @Override
    public @Nullable Batch next() {
      if (!inPiece) {
        long piece = pieces.take();
        if (piece < 0) {
          return null;
        }
        int chosen = top == null ? (int) piece : order.get((int) piece).piece();
        if ((top != null && top.threshold().excludes(order.get((int) piece).rank()))
            || bounds.excludes(chosen)
            || pieceFilter.excludes(scan.constants(chosen))) {
          pieces.complete();
          return Batch.EMPTY;
        }
        reader.open(chosen);
        inPiece = true;
      }
      int count = reader.advance();
      if (count < 0) {
        pieces.complete();
        inPiece = false;
      }
      if (count <= 0) {
        return Batch.EMPTY;
      }
      Batch present = reader.present(new Batch(new Vector[source.columns().size()], count));
      context.countRead(present.count());
      Batch batch = filter.apply(present, this);
      for (int column = 0; batch.count() > 0 && column < batch.columnCount(); column++) {
        load(batch, column);
      }
      return batch;
    }

    @Override
    public void load(Batch batch, int column) {
      Vector[] vectors = batch.columns();
      if (vectors[column] == null) {
        vectors[column] =
            OutOfLine.get(() -> reader.column(column, batch.selection(), batch.count()));
      }
    }

    @Override
    public void close() {
      reader.close();
      filter.close();
    }
  }
}
