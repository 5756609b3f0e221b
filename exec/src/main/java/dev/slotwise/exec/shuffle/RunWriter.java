package dev.slotwise.exec.shuffle;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.spill.BlockCodec;
import dev.slotwise.exec.spill.SpillFile;
import dev.slotwise.exec.type.Type;
import java.util.List;

/** Merges chunks, partition by partition and keeping their order, into one run on disk. */
final class RunWriter implements AutoCloseable {
  private final List<Chunk> chunks;
  private final RunFiles files;
  private final long blockBytes;
  private final int partitions;
  private final Run run;
  private final RowBuffer pending;
  private final BlockCodec codec;
  private final Buffer encoded;
  private int encodedBytes;
  private int firstUnwrittenBlock;
  private long writtenBytes;

  RunWriter(List<Chunk> chunks, List<Type> types, RunFiles files, ShuffleSpace space) {
    this.chunks = chunks;
    this.files = files;
    this.blockBytes = space.budgets.block();
    int[] starts = new int[chunks.get(0).starts.length];
    for (Chunk chunk : chunks) {
      for (int i = 0; i < starts.length; i++) {
        starts[i] += chunk.starts[i];
      }
    }
    this.partitions = starts.length - 1;
    this.run = new Run(starts, RunFiles.bands(partitions));
    this.pending = new RowBuffer(types, space.account);
    this.codec = new BlockCodec(types, space.account);
    this.encoded = new Buffer(space.account);
  }

  /** Writes the partitions from {@code first} on; earlier ones have been consumed. */
  Run write(int first) {
    for (int partition = first; partition < partitions; partition++) {
      int band = RunFiles.bandOf(partition, partitions);
      int row = run.starts[partition];
      for (Chunk chunk : chunks) {
        for (int from = chunk.starts[partition], end = chunk.starts[partition + 1]; from < end; ) {
          long room = blockBytes - pending.dataBytes();
          int count =
              chunk.rowsWithin(from, Math.min(end - from, Batch.CAPACITY - pending.count()), room);
          pending.appendRange(chunk.columns, from, count);
          from += count;
          if (from < end
              || pending.count() == Batch.CAPACITY
              || pending.dataBytes() >= blockBytes) {
            row += encode(row, band);
          }
        }
      }
      encode(row, band);
      if (partition + 1 == partitions || RunFiles.bandOf(partition + 1, partitions) != band) {
        flush(band);
      }
    }
    run.resize(run.blockCount());
    for (Chunk chunk : chunks) {
      chunk.traffic.spilled.addAndGet(
          (long) Math.ceil((double) writtenBytes * chunk.rows() / run.rows()));
    }
    return run;
  }

  /** Encodes the pending rows as a block, and returns how many they were. */
  private int encode(int firstRow, int band) {
    int count = pending.count();
    if (count > 0) {
      int length = codec.encode(pending.vectors(), count, encoded, encodedBytes);
      run.addBlock(firstRow, encodedBytes, length);
      encodedBytes += length;
      pending.clear();
      if (encodedBytes >= blockBytes) {
        flush(band);
      }
    }
    return count;
  }

  private void flush(int band) {
    if (encodedBytes > 0) {
      SpillFile file = run.files[band];
      if (file == null) {
        file = files.fileFor(band);
        run.files[band] = file;
      }
      run.shift(firstUnwrittenBlock, file.append(encoded.window(0, encodedBytes)));
      firstUnwrittenBlock = run.blockCount();
      writtenBytes += encodedBytes;
      encodedBytes = 0;
    }
  }

  @Override
  public void close() {
    pending.close();
    codec.close();
    encoded.close();
  }
}
