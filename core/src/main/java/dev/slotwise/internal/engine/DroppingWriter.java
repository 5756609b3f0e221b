package dev.slotwise.internal.engine;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.TableWriter;

/** Takes the rows of a query that is run for its errors or its measurements alone. */
final class DroppingWriter implements TableWriter, TableWriter.Part {
  @Override
  public long partBytes() {
    return 0;
  }

  @Override
  public Part newPart(MemoryAccount account) {
    return this;
  }

  @Override
  public void append(Batch batch) {}

  @Override
  public boolean work() {
    return false;
  }

  @Override
  public void finish() {}

  @Override
  public void close() {}
}
