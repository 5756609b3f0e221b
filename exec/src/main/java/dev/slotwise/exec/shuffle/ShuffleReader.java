package dev.slotwise.exec.shuffle;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.batch.RowTarget;
import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.spill.BlockCodec;
import dev.slotwise.exec.type.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One worker's way out of shuffles of given types. It copies the rows, so it holds on to no chunk
 * between calls and the shuffle stays free to spill.
 */
public final class ShuffleReader implements AutoCloseable {
  private final long batchBytes;
  private final RowBuffer rows;
  private final BlockCodec codec;
  private final Buffer encoded;
  private Shuffle.Place place = new Shuffle.Place();
  private @Nullable Shuffle shuffle;
  private long next;
  private long end;

  private @Nullable Run decodedRun;
  private int decodedBlock;
  private Batch decoded = Batch.EMPTY;

  public ShuffleReader(List<Type> types, ShuffleSpace space) {
    this.batchBytes = space.budgets.batch();
    this.rows = new RowBuffer(types, space.account);
    this.codec = new BlockCodec(types, space.account);
    this.encoded = new Buffer(space.account);
  }

  /** About the most memory that a reader holds. */
  public static long workingBytes(Budgets budgets) {
    return 2 * budgets.batch() + 2 * budgets.block();
  }

  public void open(Range range) {
    if (range.shuffle() != shuffle) {
      shuffle = range.shuffle();
      place = new Shuffle.Place();
    }
    next = range.from();
    end = range.to();
  }

  public boolean hasNext() {
    return next < end;
  }

  /** The rows of the range that have not been read. */
  public long remaining() {
    return end - next;
  }

  /** The next rows, as flat vectors with no selection. */
  public Batch next() {
    rows.clear();
    rows.expect((int) Math.min(Batch.CAPACITY / 8, remaining()));
    readInto(rows);
    return rows.batch(0);
  }

  /** Appends up to a batch of rows to {@code target}. */
  public void readInto(RowTarget target) {
    Shuffle source = requireNonNull(shuffle);
    long stop = Math.min(end, next + Batch.CAPACITY);
    long mostBytes = target.dataBytes() + batchBytes;
    for (long room = batchBytes; next < stop && room > 0; room = mostBytes - target.dataBytes()) {
      Part part = source.locate(next, place);
      int from = part.starts[place.partition] + (int) (next - place.start);
      int most = (int) Math.min(stop - next, part.starts[place.partition + 1] - from);
      if (part instanceof Chunk chunk) {
        try {
          int count = chunk.rowsWithin(from, most, room);
          target.appendRange(chunk.columns, from, count);
          next += count;
        } finally {
          source.unuse(chunk);
        }
      } else {
        next += readBlock((Run) part, from, most, target);
      }
    }
  }

  private int readBlock(Run run, int from, int most, RowTarget target) {
    int block = run.blockOf(from);
    if (run != decodedRun || block != decodedBlock) {
      int length = run.read(place.partition, block, encoded);
      decoded = codec.decode(encoded.address(), length);
      decodedRun = run;
      decodedBlock = block;
    }
    int offset = from - run.firstRow(block);
    int count = Math.min(most, decoded.count() - offset);
    target.appendRange(decoded.columns(), offset, count);
    return count;
  }

  /** Releases the memory. The reader can be opened again. */
  @Override
  public void close() {
    rows.close();
    codec.close();
    encoded.close();
    decodedRun = null;
  }
}
