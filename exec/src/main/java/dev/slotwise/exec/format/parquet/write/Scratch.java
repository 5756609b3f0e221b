package dev.slotwise.exec.format.parquet.write;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import java.util.stream.IntStream;

/** Working space that the columns of one part share. Nothing in it lasts beyond a call. */
final class Scratch implements AutoCloseable {
  static final int[] ALL = IntStream.range(0, Batch.CAPACITY).toArray();

  final MemoryAccount account;

  /** The size at which a page ends, from which a column's other limits follow. */
  final int pageBytes;

  final long[] words = new long[Batch.CAPACITY];
  final int[] present = new int[Batch.CAPACITY];
  final int[] codes = new int[Batch.CAPACITY];
  final Buffer items;
  final Arena texts;
  final Pile body;

  Scratch(MemoryAccount account, int pageBytes) {
    this.account = account;
    this.pageBytes = pageBytes;
    this.items = new Buffer(account);
    this.texts = new Arena(account);
    this.body = new Pile(account);
  }

  @Override
  public void close() {
    items.close();
    texts.close();
    body.close();
  }
}
