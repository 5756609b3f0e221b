package dev.slotwise.exec.operator;

import java.util.concurrent.atomic.AtomicLong;

/** Hands out the numbers of a stage's pieces of input, each once and in ascending order. */
public final class Pieces {
  private final AtomicLong taken = new AtomicLong();
  private final AtomicLong completed = new AtomicLong();
  private volatile long count;

  public Pieces(long count) {
    this.count = count;
  }

  /** Corrects the count, before any piece is taken. */
  public void setCount(long count) {
    this.count = count;
  }

  /** The next piece, or -1. */
  public long take() {
    long piece = taken.getAndIncrement();
    return piece < count ? piece : -1;
  }

  public void complete() {
    completed.incrementAndGet();
  }

  public long count() {
    return count;
  }

  public long completed() {
    return completed.get();
  }
}
