package dev.slotwise.exec.memory;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import org.apache.arrow.memory.ArrowBuf;

/**
 * Buffers that the host program is reading. Only their borrower can say when that is over, or the
 * garbage collector that it never will. The arbiter's lock guards this.
 */
final class Loans {
  private final class Loan extends WeakReference<Object> implements Runnable {
    private final ArrowBuf buffer;
    private final long size;

    Loan(Object borrower, ArrowBuf buffer, long size) {
      super(borrower, forgotten);
      this.buffer = buffer;
      this.size = size;
    }

    @Override
    public void run() {
      synchronized (lock) {
        if (open.remove(this)) {
          takeBack.accept(buffer, size);
        }
      }
    }
  }

  private final Object lock;
  private final ObjLongConsumer<ArrowBuf> takeBack;
  private final Set<Loan> open = new HashSet<>();
  private final ReferenceQueue<Object> forgotten = new ReferenceQueue<>();

  Loans(Object lock, ObjLongConsumer<ArrowBuf> takeBack) {
    this.lock = lock;
    this.takeBack = takeBack;
  }

  /** Returns what ends the loan, which may be run again and from any thread. */
  Runnable add(Object borrower, ArrowBuf buffer, long size) {
    for (Reference<?> found = forgotten.poll(); found != null; found = forgotten.poll()) {
      ((Loan) found).run();
    }
    Loan loan = new Loan(borrower, buffer, size);
    open.add(loan);
    return loan;
  }

  /**
   * Lets the loans outlast the engine, and returns whether there are any. Nothing will look for the
   * forgotten ones any more, so they are given to a cleaner, whose thread ends after the last.
   */
  boolean outliveEngine() {
    Cleaner cleaner = null;
    for (Loan loan : List.copyOf(open)) {
      Object borrower = loan.get();
      if (borrower == null) {
        loan.run();
      } else {
        cleaner = cleaner == null ? Cleaner.create() : cleaner;
        cleaner.register(borrower, loan);
      }
    }
    return !open.isEmpty();
  }
}
