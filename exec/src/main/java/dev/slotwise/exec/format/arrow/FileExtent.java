package dev.slotwise.exec.format.arrow;

import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.spill.RawBytes;

/** A buffer that a file holds as it is. */
final class FileExtent extends Extent {
  private static final int MOST_AT_ONCE = 1 << 30;

  private final OpenFile file;
  private final long start;
  private final long size;

  FileExtent(OpenFile file, long start, long size) {
    this.file = file;
    this.start = start;
    this.size = size;
  }

  @Override
  protected long size() {
    return size;
  }

  @Override
  protected void copy(long offset, long length, long to) {
    for (long done = 0; done < length; done += MOST_AT_ONCE) {
      file.read(
          start + offset + done,
          RawBytes.window(to + done, (int) Math.min(MOST_AT_ONCE, length - done)));
    }
  }
}
