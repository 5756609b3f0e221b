package dev.slotwise.exec.format;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.TableWriter;
import org.jspecify.annotations.Nullable;

/**
 * Gives the rows of workers that take turns, as those of a sort do, to one part, so that they stay
 * in order. A worker's turn lasts until the work that follows its last append is done.
 */
final class SharedPart implements TableWriter {
  private final TableWriter writer;
  private @Nullable Part shared;
  private int users;

  SharedPart(TableWriter writer) {
    this.writer = writer;
  }

  @Override
  public long partBytes() {
    return writer.partBytes();
  }

  @Override
  public synchronized Part newPart(MemoryAccount account) {
    // A worker that starts after all others have left finds no rows left either.
    if (shared == null) {
      shared = writer.newPart(account);
    }
    users++;
    return new User(shared);
  }

  /** Returns whether the caller was the last user, and so now owns the part. */
  private synchronized boolean leave() {
    shared = --users == 0 ? null : shared;
    return users == 0;
  }

  private final class User implements Part {
    private final Part part;
    private boolean working;
    private boolean left;
    private boolean owner;

    User(Part part) {
      this.part = part;
    }

    @Override
    public void append(Batch batch) {
      part.append(batch);
      working = true;
    }

    @Override
    public boolean work() {
      working = working && part.work();
      return working;
    }

    @Override
    public void finish() {
      left = true;
      owner = leave();
      if (owner) {
        part.finish();
        working = true;
      }
    }

    @Override
    public void close() {
      if (left ? owner : leave()) {
        part.close();
      }
    }
  }
}
