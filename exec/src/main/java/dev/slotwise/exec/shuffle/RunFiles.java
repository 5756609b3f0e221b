package dev.slotwise.exec.shuffle;

import dev.slotwise.exec.spill.SpillFile;
import dev.slotwise.exec.spill.SpillSpace;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The few files that all of a shuffle's runs share. Each holds a band of adjacent partitions, so
 * that it can be deleted as soon as those are consumed. A shuffle of one partition is consumed run
 * by run instead, so it starts a new file whenever the last has grown to a quarter of the total.
 */
final class RunFiles {
  private static final int MOST_BANDS = 8;
  private static final long SMALLEST_FILE = 64 << 20;

  private final SpillSpace disk;
  private final @Nullable SpillFile[] current;
  private final List<SpillFile> all = new ArrayList<>();

  RunFiles(SpillSpace disk, int partitions) {
    this.disk = disk;
    this.current = new SpillFile[bands(partitions)];
  }

  static int bands(int partitions) {
    return Math.min(MOST_BANDS, partitions);
  }

  static int bandOf(int partition, int partitions) {
    return partition * bands(partitions) / partitions;
  }

  synchronized SpillFile fileFor(int band) {
    SpillFile file = current[band];
    if (file == null
        || (current.length == 1 && file.size() > Math.max(SMALLEST_FILE, totalBytes() / 4))) {
      file = disk.create();
      current[band] = file;
      all.add(file);
    }
    return file;
  }

  private long totalBytes() {
    return all.stream().mapToLong(SpillFile::size).sum();
  }

  synchronized boolean isEmpty() {
    return all.isEmpty();
  }

  /** Deletes every file but those given. No run may be under way. */
  synchronized void keepOnly(Set<SpillFile> needed) {
    for (int band = 0; band < current.length; band++) {
      if (current[band] != null && !needed.contains(current[band])) {
        current[band] = null;
      }
    }
    all.stream().filter(file -> !needed.contains(file)).forEach(SpillFile::close);
    all.retainAll(needed);
  }
}
