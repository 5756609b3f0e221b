package dev.slotwise.exec.format.file;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** The one file that a reader has open, kept from piece to piece. One thread's. */
public final class CurrentFile implements AutoCloseable {
  private @Nullable OpenFile open;

  /** Opens {@code file} in place of the current one, unless it is that one. */
  public OpenFile moveTo(DataFile file) {
    if (open == null || !open.file().equals(file)) {
      close();
      open = file.open();
    }
    return open;
  }

  public OpenFile get() {
    return requireNonNull(open);
  }

  @Override
  public void close() {
    OpenFile closing = open;
    open = null;
    if (closing != null) {
      closing.close();
    }
  }
}
