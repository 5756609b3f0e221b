package dev.slotwise.internal.result;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.result.BlockPage;
import dev.slotwise.exec.result.ColumnLayout;
import dev.slotwise.exec.result.Page;
import dev.slotwise.exec.type.Field;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.ForeignAllocation;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.message.ArrowFieldNode;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;

/** Gives pages as Arrow batches whose buffers are the very memory that a slot wrote. */
public final class PageArrowReader extends ArrowReader {
  /** Where the pages come from. */
  public interface Source {
    /** Passes the next page to one of the functions, or returns null after the last. */
    <T> @Nullable T next(Function<BlockPage, T> fromBlock, Function<Page, T> fromHeap);

    void close();
  }

  /** A page's block, which returns to the engine when Arrow's last reference to it is released. */
  private static final class Borrowed extends ForeignAllocation {
    private final Runnable giveBack;

    Borrowed(BlockPage page) {
      super(page.bytes(), page.block().address());
      this.giveBack = page.block().lend(this);
    }

    @Override
    protected void release0() {
      giveBack.run();
    }
  }

  private record Loaded(ArrowBuf memory, int count, List<ColumnLayout> columns) {}

  private final List<Field> fields;
  private final Source source;
  private final boolean ownAllocator;
  private final Lock loading = new ReentrantLock();
  private @Nullable Thread reader;
  private volatile long bytesRead;

  /** With no allocator, it uses one that needs no closing. */
  public PageArrowReader(List<Field> fields, Source source, @Nullable BufferAllocator allocator) {
    super(allocator == null ? CollectedMemory.newAllocator() : allocator);
    this.fields = fields;
    this.source = source;
    this.ownAllocator = allocator == null;
  }

  @Override
  public boolean loadNextBatch() throws IOException {
    loading.lock();
    try {
      reader = Thread.currentThread();
      Loaded page = source.next(this::borrow, this::copy);
      if (page == null) {
        getVectorSchemaRoot().clear();
        return false;
      }
      try (ArrowBuf memory = page.memory()) {
        ensureInitialized();
        List<ArrowFieldNode> nodes = new ArrayList<>();
        List<ArrowBuf> buffers = new ArrayList<>();
        flatten(page.columns(), memory, nodes, buffers);
        loadRecordBatch(new ArrowRecordBatch(page.count(), nodes, buffers));
        bytesRead = bytesRead() + memory.capacity();
      }
      return true;
    } finally {
      loading.unlock();
    }
  }

  private Loaded borrow(BlockPage page) {
    ArrowBuf memory = allocator.wrapForeignAllocation(new Borrowed(page));
    return new Loaded(memory, page.count(), page.columns());
  }

  private Loaded copy(Page page) {
    ArrowBuf memory = allocator.buffer(page.bytes().length);
    memory.setBytes(0, page.bytes());
    return new Loaded(memory, page.count(), page.layouts());
  }

  private static void flatten(
      List<ColumnLayout> columns,
      ArrowBuf memory,
      List<ArrowFieldNode> nodes,
      List<ArrowBuf> buffers) {
    for (ColumnLayout column : columns) {
      nodes.add(new ArrowFieldNode(column.count(), column.nulls()));
      column
          .buffers()
          .forEach(extent -> buffers.add(memory.slice(extent.start(), extent.length())));
      flatten(column.children(), memory, nodes, buffers);
    }
  }

  @Override
  public long bytesRead() {
    return bytesRead;
  }

  /**
   * Arrow's vectors do not notice a close on another thread. So only the thread that reads releases
   * the present batch; after any other's close, that is left to the garbage collector.
   */
  @Override
  public void close(boolean closeSource) throws IOException {
    try {
      if (closeSource) {
        closeReadSource();
      }
    } finally {
      loading.lock();
      try {
        if (reader == null || reader.equals(Thread.currentThread()) || !mayLeaveBatch()) {
          super.close(false);
        }
      } finally {
        loading.unlock();
      }
    }
  }

  /** A caller's allocator must get everything back, and a thread that has ended reads nothing. */
  private boolean mayLeaveBatch() {
    return ownAllocator && requireNonNull(reader).isAlive();
  }

  @Override
  protected void closeReadSource() {
    source.close();
  }

  @Override
  protected Schema readSchema() {
    return ArrowSchemas.of(fields);
  }
}
