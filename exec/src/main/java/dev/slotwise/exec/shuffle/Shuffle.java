package dev.slotwise.exec.shuffle;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Reclaimable;
import dev.slotwise.exec.spill.SpillFile;
import dev.slotwise.exec.type.Type;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Rows in partitions, first written by any number of workers and then read by any number. It is a
 * list of parts. Spilling replaces adjacent chunks by one run, so every row keeps its number within
 * its partition, and a shuffle can be spilled by any thread at any time, even while it is read.
 */
public final class Shuffle implements Reclaimable, AutoCloseable {
  public static final int PARTITIONS = 256;

  final ShuffleSpace space;

  private final List<Type> types;
  private final Sizes sizes;
  private final RunFiles files;
  private final List<Part> parts = new ArrayList<>();

  /** Consumed ranges above {@link #consumed}, each from its key to its value. */
  private final Map<Long, Long> consumedAhead = new HashMap<>();

  /** All rows below this one are consumed. */
  private long consumed;

  /** Changes whenever parts move in the list. */
  private int version;

  /** The spills under way, and those of them that no thread is working on. */
  private int spills;

  private final Deque<RunWriter> suspended = new ArrayDeque<>();
  private boolean kept;
  private boolean closed;
  private @Nullable QueryException failure;
  private volatile long spillableBytes;

  Shuffle(ShuffleSpace space, List<Type> types, int partitions) {
    this.space = space;
    this.types = types;
    this.sizes = new Sizes(types.size(), partitions);
    this.files = new RunFiles(space.disk, partitions);
  }

  public List<Type> types() {
    return types;
  }

  /** To be asked only once all writers have finished. */
  public Sizes sizes() {
    return sizes;
  }

  public Range range(int fromPartition, int toPartition) {
    return new Range(
        this,
        sizes.start(fromPartition),
        sizes.start(toPartition),
        sizes.bytes(fromPartition, toPartition));
  }

  public Range all() {
    return range(0, sizes.partitions());
  }

  /** Says that rows will be read more than once, so that consuming them frees nothing. */
  public synchronized void keep() {
    kept = true;
  }

  void add(Chunk chunk) {
    long[] stringBytes = chunk.stringBytes();
    synchronized (this) {
      if (closed) {
        chunk.release();
        throw closedError();
      }
      parts.add(chunk);
      sizes.add(chunk, stringBytes);
      spillableBytes += chunk.heldBytes;
    }
    chunk.traffic.written.addAndGet(chunk.dataBytes);
  }

  /** A reader's place: the rows of one partition in one part. */
  static final class Place {
    int partition;

    /** The number of the first of those rows. */
    long start = Long.MAX_VALUE;

    private int index;
    private int version;
  }

  /** Moves {@code place} to a row and returns its part. A chunk stays until {@link #unuse}. */
  synchronized Part locate(long row, Place place) {
    if (closed) {
      throw closedError();
    }
    if (place.version != version || row < place.start || row >= sizes.start(place.partition + 1)) {
      place.version = version;
      place.partition = sizes.partitionOf(row);
      place.start = sizes.start(place.partition);
      place.index = 0;
    }
    Part part = parts.get(place.index);
    while (row >= place.start + part.rows(place.partition)) {
      place.start += part.rows(place.partition);
      part = parts.get(++place.index);
    }
    assert !part.released && row >= consumed;
    if (part instanceof Chunk chunk) {
      chunk.use();
    }
    return part;
  }

  synchronized void unuse(Chunk chunk) {
    chunk.unuse();
  }

  void consume(long from, long to) {
    synchronized (this) {
      if (kept || closed) {
        return;
      }
      if (from < to) {
        consumedAhead.put(from, to);
      }
      long before = consumed;
      for (Long end = consumedAhead.remove(consumed);
          end != null;
          end = consumedAhead.remove(consumed)) {
        consumed = end;
      }
      if (consumed < sizes.rows()) {
        if (consumed > before) {
          releaseConsumed();
        }
        return;
      }
    }
    close();
  }

  private void releaseConsumed() {
    int partitions = sizes.partitions();
    long end = 0;
    for (int i = 0;
        partitions == 1 && i < parts.size() && end + parts.get(i).rows() <= consumed;
        i++) {
      end += parts.get(i).rows();
      release(parts.get(i));
    }
    if (spills == 0 && !files.isEmpty()) {
      Set<SpillFile> needed = new HashSet<>();
      int firstBand = RunFiles.bandOf(sizes.partitionOf(consumed), partitions);
      for (Part part : parts) {
        if (part instanceof Run run && !run.released) {
          needed.addAll(Arrays.asList(run.files).subList(firstBand, run.files.length));
        }
      }
      files.keepOnly(needed);
    }
  }

  private synchronized void release(Part part) {
    if (part instanceof Chunk chunk) {
      spillableBytes -= chunk.canSpill() ? chunk.heldBytes : 0;
      chunk.release();
    }
    part.released = true;
  }

  @Override
  public long reclaimableBytes(Cost cost) {
    return cost == Cost.WRITE ? spillableBytes : 0;
  }

  /** Writes one run. If that fails, the job that owns the shuffle fails, and not the caller. */
  @Override
  public boolean reclaim(Cost cost, long wanted) {
    return spill(wanted, false) != Progress.NONE;
  }

  @Override
  public Progress reclaimStep(Cost cost, long wanted) {
    return spill(wanted, true);
  }

  private Progress spill(long wanted, boolean oneStep) {
    RunWriter writer = takeSpill(wanted);
    if (writer == null) {
      return Progress.NONE;
    }
    Run run = null;
    try {
      do {
        run = writer.step();
      } while (run == null && !oneStep);
      if (run == null && suspend(writer)) {
        return Progress.BEGUN;
      }
    } catch (RuntimeException | Error e) {
      try {
        space.onFailure.accept(fail(QueryException.of(e)));
      } finally {
        endSpill(writer, null);
      }
      return Progress.FREED;
    }
    endSpill(writer, run);
    return Progress.FREED;
  }

  /** A suspended spill, or else a new one if anything is wanted and can be written. */
  private synchronized @Nullable RunWriter takeSpill(long wanted) {
    if (!suspended.isEmpty() || wanted == 0) {
      return suspended.poll();
    }
    List<Chunk> victims = chooseVictims();
    if (victims.isEmpty()) {
      return null;
    }
    RunWriter writer = new RunWriter(victims, sizes.partitionOf(consumed), types, files, space);
    for (Chunk chunk : victims) {
      chunk.spilling = true;
      chunk.use();
      spillableBytes -= chunk.heldBytes;
    }
    spills++;
    return writer;
  }

  private synchronized boolean suspend(RunWriter writer) {
    return !closed && suspended.add(writer);
  }

  private void endSpill(RunWriter writer, @Nullable Run run) {
    try {
      writer.close();
    } finally {
      replace(writer.chunks, run);
    }
  }

  /**
   * The latest adjacent chunks that make a whole run, since those will be read last, or else the
   * most that are adjacent.
   */
  private List<Chunk> chooseVictims() {
    List<Chunk> best = List.of();
    long bestBytes = 0;
    List<Chunk> adjacent = new ArrayList<>();
    long bytes = 0;
    for (int i = parts.size() - 1; i >= 0 && bestBytes < space.budgets.run(); i--) {
      if (parts.get(i) instanceof Chunk chunk && chunk.canSpill()) {
        adjacent.add(0, chunk);
        bytes += chunk.heldBytes;
        if (bytes > bestBytes) {
          best = adjacent;
          bestBytes = bytes;
        }
      } else if (!adjacent.isEmpty()) {
        adjacent = new ArrayList<>();
        bytes = 0;
      }
    }
    return bestBytes == 0 ? List.of() : best;
  }

  private synchronized void replace(List<Chunk> victims, @Nullable Run run) {
    if (run != null && !closed) {
      int first = parts.lastIndexOf(victims.get(0));
      parts.subList(first + 1, first + victims.size()).clear();
      parts.set(first, run);
      version++;
    }
    for (Chunk chunk : victims) {
      chunk.release();
      chunk.unuse();
    }
    spills--;
    notifyAll();
  }

  /**
   * Gives up the rows at once, so that whoever wanted the memory need not wait for the job to end.
   */
  private synchronized QueryException fail(QueryException cause) {
    failure = cause;
    closed = true;
    parts.forEach(this::release);
    return cause;
  }

  private QueryException closedError() {
    return failure != null
        ? failure
        : new QueryException(SqlState.INTERNAL, "Internal error: the shuffle is closed");
  }

  public synchronized boolean isClosed() {
    return closed;
  }

  /** Frees the memory and deletes the files, after waiting for any spill that is under way. */
  @Override
  public void close() {
    boolean interrupted = false;
    synchronized (this) {
      closed = true;
      parts.forEach(this::release);
      parts.clear();
      while (!suspended.isEmpty()) {
        endSpill(suspended.remove(), null);
      }
      while (spills > 0) {
        try {
          wait();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
      files.keepOnly(Set.of());
    }
    space.forget(this);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
