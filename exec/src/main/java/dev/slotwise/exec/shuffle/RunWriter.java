package dev.slotwise.exec.shuffle;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.spill.BlockCodec;
import dev.slotwise.exec.spill.SpillFile;
import dev.slotwise.exec.type.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Merges chunks, partition by partition and keeping their order, into one run on disk. It goes a
 * block at a time, and allocates nothing before its first step.
 */
final class RunWriter implements AutoCloseable {
  final List<Chunk> chunks;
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

  // Where it is: the partition, the chunk, and how many rows of each are taken and encoded.
  private int partition;
  private int chunkIndex;
  private int takenOfChunk;
  private int encodedOfPartition;

  /** Writes the partitions from {@code first} on; earlier ones have been consumed. */
  RunWriter(List<Chunk> chunks, int first, List<Type> types, RunFiles files, ShuffleSpace space) {
    this.partition = first;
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

  /** Encodes one block. Returns the run once that is complete. */
  @Nullable Run step() {
    if (partition >= partitions) {
      return complete();
    }
    int band = RunFiles.bandOf(partition, partitions);
    fillBlock();
    encodedOfPartition += encode(run.starts[partition] + encodedOfPartition, band);
    if (chunkIndex == chunks.size()) {
      partition++;
      chunkIndex = 0;
      encodedOfPartition = 0;
      if (partition == partitions || RunFiles.bandOf(partition, partitions) != band) {
        flush(band);
      }
    }
    return null;
  }

  private void fillBlock() {
    while (chunkIndex < chunks.size()
        && pending.count() < Batch.CAPACITY
        && pending.dataBytes() < blockBytes) {
      Chunk chunk = chunks.get(chunkIndex);
      int from = chunk.starts[partition] + takenOfChunk;
      int left = chunk.starts[partition + 1] - from;
      if (left > 0) {
        long room = blockBytes - pending.dataBytes();
        int count = chunk.rowsWithin(from, Math.min(left, Batch.CAPACITY - pending.count()), room);
        pending.appendRange(chunk.columns, from, count);
        takenOfChunk += count;
        if (count < left) {
          return;
        }
      }
      chunkIndex++;
      takenOfChunk = 0;
    }
  }

  private Run complete() {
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
