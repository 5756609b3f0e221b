package dev.slotwise.exec.shuffle;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.spill.SpillFile;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A part on disk: blocks of rows, each within one partition, and the index that finds them. */
final class Run extends Part {
  /** The file of each band of partitions, or null where the run has written nothing. */
  final @Nullable SpillFile[] files;

  private int blocks;
  private int[] firstRows = new int[16];
  private int[] lengths = new int[16];
  private long[] positions = new long[16];

  Run(int[] starts, int bands) {
    super(starts);
    this.files = new SpillFile[bands];
  }

  int blockCount() {
    return blocks;
  }

  void addBlock(int firstRow, long position, int length) {
    if (blocks == firstRows.length) {
      resize(2 * blocks);
    }
    firstRows[blocks] = firstRow;
    positions[blocks] = position;
    lengths[blocks++] = length;
  }

  /** Moves the blocks from {@code first} on to where their buffer was written. */
  void shift(int first, long offset) {
    for (int block = first; block < blocks; block++) {
      positions[block] += offset;
    }
  }

  /** Gives the index exactly {@code capacity} entries; it stays on the heap while the run lives. */
  void resize(int capacity) {
    firstRows = Arrays.copyOf(firstRows, capacity);
    lengths = Arrays.copyOf(lengths, capacity);
    positions = Arrays.copyOf(positions, capacity);
  }

  int blockOf(int row) {
    int found = Arrays.binarySearch(firstRows, 0, blocks, row);
    return found >= 0 ? found : -found - 2;
  }

  int firstRow(int block) {
    return firstRows[block];
  }

  /** Reads a block of {@code partition} into {@code into}, and returns its length. */
  int read(int partition, int block, Buffer into) {
    into.reserve(lengths[block]);
    SpillFile file = requireNonNull(files[RunFiles.bandOf(partition, starts.length - 1)]);
    file.read(positions[block], into.window(0, lengths[block]));
    return lengths[block];
  }
}
