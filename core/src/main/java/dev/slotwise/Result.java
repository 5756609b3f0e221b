package dev.slotwise;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.result.BlockPage;
import dev.slotwise.exec.result.Page;
import dev.slotwise.internal.job.EngineJob;
import dev.slotwise.internal.result.PageArrowReader;
import java.lang.ref.Reference;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a job, to be read once: by iterating, as a {@link #stream}, through a {@link #cursor}
 * or as {@link #arrow} batches. The job runs only a little ahead of the reader, so a result may be
 * of any size, and a failure of the job is thrown by the read that meets it.
 *
 * <p>One thread reads, and any thread may close. The job's memory is freed at the last row, on
 * close, or, for a result that was dropped unclosed, by a statement that starts after the garbage
 * collector has noticed.
 */
public final class Result implements Iterable<Row>, AutoCloseable {
  private final Job job;
  private final EngineJob source;
  private final AtomicBoolean taken = new AtomicBoolean();

  Result(Job job, EngineJob source) {
    this.job = job;
    this.source = source;
  }

  /** The columns; none for a statement that returns no rows. */
  public List<Column> columns() {
    return Column.of(source.header().fields());
  }

  /** The job that produces the rows. */
  public Job job() {
    return job;
  }

  /** Reads rows that stay valid for good. Each keeps its batch of a few thousand on the heap. */
  @Override
  public Iterator<Row> iterator() {
    Cursor cursor = cursor();
    return new Iterator<>() {
      private boolean ahead;

      @Override
      public boolean hasNext() {
        checkOpen();
        ahead = ahead || cursor.next();
        return ahead;
      }

      @Override
      public Row next() {
        if (!hasNext()) {
          throw new NoSuchElementException("The result has no more rows");
        }
        ahead = false;
        return cursor.row();
      }
    };
  }

  /** Reads the rows as they are needed. Closing the stream closes the result. */
  public Stream<Row> stream() {
    return StreamSupport.stream(
            Spliterators.spliteratorUnknownSize(iterator(), Spliterator.ORDERED), false)
        .onClose(this::close);
  }

  /**
   * Reads each row as a record. A component takes the column of its name, whatever the letter case
   * and underscores, so {@code unitPrice} takes {@code unit_price}; other columns are left out. Its
   * type is one that {@link Row#getObject(int, Class)} gives, a {@code List} of those for an ARRAY,
   * or an {@code Optional}. A class that is not a record takes a result's one column, and is null
   * for NULL. A class that does not suit the columns is refused here, and that closes the result.
   */
  @SuppressWarnings("unchecked") // Class.cast would refuse int.class.
  public <T> Stream<T> stream(Class<T> type) {
    try {
      SlotwiseException.run(() -> source.header().mapping(type));
    } catch (SlotwiseException e) {
      close();
      throw e;
    }
    return stream().map(row -> (T) row.mapped(type));
  }

  /** Reads all rows as {@link #stream(Class)} does, and closes the result. */
  public <T> List<T> toList(Class<T> type) {
    try (Stream<T> rows = stream(type)) {
      return rows.toList();
    }
  }

  /** Reads the rows through one moving object, which makes no garbage for each. */
  public Cursor cursor() {
    take();
    return new Cursor(this, source.header());
  }

  /**
   * Reads the rows as Arrow batches, whose buffers are those that the engine wrote the rows into. A
   * batch is valid until the next is loaded or the reader is closed, and for as long as a buffer of
   * it is retained or transferred, whatever happens to the result and the engine. Closing the
   * reader closes the result.
   */
  public ArrowReader arrow() {
    return reader(null);
  }

  /**
   * As {@link #arrow()}, with the buffers charged to {@code allocator}, so that they can be
   * transferred to its other vectors. Close the reader before the allocator, and as with any Arrow
   * reader, not while another thread reads its batch.
   */
  public ArrowReader arrow(BufferAllocator allocator) {
    return reader(requireNonNull(allocator));
  }

  private ArrowReader reader(@Nullable BufferAllocator allocator) {
    take();
    PageArrowReader.Source pages =
        new PageArrowReader.Source() {
          @Override
          public <T> @Nullable T next(
              Function<BlockPage, T> fromBlock, Function<Page, T> fromHeap) {
            return nextPage(fromBlock, fromHeap);
          }

          @Override
          public void close() {
            Result.this.close();
          }
        };
    return new PageArrowReader(source.header().fields(), pages, allocator);
  }

  /** Stops the job if it still runs, and frees its memory. Closing again does nothing. */
  @Override
  public void close() {
    SlotwiseException.run(source::close);
  }

  @Nullable Page nextPage() {
    return nextPage(BlockPage::copyToHeap, Function.identity());
  }

  private <T> @Nullable T nextPage(Function<BlockPage, T> fromBlock, Function<Page, T> fromHeap) {
    try {
      return SlotwiseException.<@Nullable T>call(() -> source.nextPage(fromBlock, fromHeap));
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  void checkOpen() {
    if (source.isClosed()) {
      throw new SlotwiseException(EngineJob.closedError());
    }
  }

  private void take() {
    checkOpen();
    if (taken.getAndSet(true)) {
      throw new SlotwiseException(SqlState.CLOSED, "A result can be read only once");
    }
  }
}
