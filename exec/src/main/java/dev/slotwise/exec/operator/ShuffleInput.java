package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.ShuffleReader;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads ranges of a shuffle as they are. */
public final class ShuffleInput implements Input {
  private final List<Type> types;
  private final List<Range> ranges = new ArrayList<>();
  private final StageContext stage;
  private final Pieces pieces;
  private final long rows;

  public ShuffleInput(List<Type> types, List<Range> wanted, StageContext stage) {
    this.types = types;
    this.stage = stage;
    this.rows = wanted.stream().mapToLong(Range::rows).sum();
    wanted.forEach(range -> ranges.addAll(range.split(range.rows() / (4 * stage.pieceRows(rows)))));
    this.pieces = new Pieces(ranges.size());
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
    return ShuffleReader.workingBytes(stage.budgets());
  }

  @Override
  public Cursor newCursor(WorkerContext context) {
    return new Cursor() {
      private final ShuffleReader reader = new ShuffleReader(types, stage.shuffles());
      private @Nullable Range range;

      @Override
      public @Nullable Batch next() {
        if (reader.hasNext()) {
          Batch batch = reader.next();
          context.countRead(batch.count());
          return batch;
        }
        if (range != null) {
          range.consume();
          pieces.complete();
        }
        long piece = pieces.take();
        if (piece < 0) {
          return null;
        }
        range = ranges.get((int) piece);
        reader.open(range);
        return Batch.EMPTY;
      }

      @Override
      public void close() {
        reader.close();
      }
    };
  }
}
