package dev.slotwise.exec.store;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.table.TableWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Copies the live rows of adjacent slices, in order, into one segment. It takes no rows as a
 * writer: its one part does the copying as its deferred work. The result can be put into any later
 * snapshot that still has the segments, whatever has been deleted from them meanwhile.
 */
public final class Merge implements TableWriter, AutoCloseable {
  private static final long SMALLEST_CLAIM = 256 << 10;

  private final StoredTable source;
  private volatile @Nullable Segment result;

  private Merge(StoredTable table, List<Slice> slices) {
    source = table.rearranged(slices);
    source.retain();
  }

  /** The next merge that a retained snapshot needs, or null. The caller must close it. */
  public static @Nullable Merge next(StoredTable table) {
    List<Slice> run = MergePolicy.full(table.space().store).choose(table.slices());
    return run.isEmpty() ? null : new Merge(table, run);
  }

  /**
   * As {@link #next}, but of the segments that {@code base} lacks, and small enough for {@link
   * #runHere}.
   */
  public static @Nullable Merge nextOfAdded(StoredTable table, @Nullable StoredTable base) {
    Set<Segment> old = base == null ? Set.of() : base.slicesBySegment().keySet();
    List<Slice> added =
        table.slices().stream().filter(slice -> !old.contains(slice.segment())).toList();
    List<Slice> run = MergePolicy.small(table.space().store).choose(added);
    return run.isEmpty() ? null : new Merge(table, run);
  }

  @Override
  public long partBytes() {
    long bytes = source.slices().stream().mapToLong(slice -> slice.segment().fullBytes()).sum();
    return Math.min(SMALLEST_CLAIM + 5 * bytes, SegmentBuilder.workingBytes(source));
  }

  @Override
  public Part newPart(MemoryAccount account) {
    return new Copying(account, true);
  }

  /** Does all the copying on this thread. A result that is still tiny is not filed. */
  public void runHere() {
    try (Part part = new Copying(source.space().store.pool().account(), false)) {
      boolean more = true;
      while (more) {
        more = part.work();
      }
    }
  }

  /** An equal snapshot with the new segment, or the same one if it lacks any of the old ones. */
  public StoredTable applyTo(StoredTable table) {
    Segment merged = requireNonNull(result);
    Map<Segment, Slice> now = table.slicesBySegment();
    if (!source.slices().stream().allMatch(slice -> now.containsKey(slice.segment()))) {
      return table;
    }
    Segment first = source.slices().get(0).segment();
    Slice replacement = Slice.whole(merged);
    int offset = 0;
    for (Slice then : source.slices()) {
      Successor successor = new Successor(merged, offset, then.deleted());
      then.segment().succeededBy(successor);
      offset += then.liveRows();
      Slice later = requireNonNull(now.get(then.segment()));
      if (later.liveRows() < then.liveRows()) {
        replacement = replacement.without(successor.follow(later.deleted()));
      }
      if (!then.segment().equals(first)) {
        now.remove(then.segment());
      }
    }
    now.put(first, replacement);
    return table.rearranged(List.copyOf(now.values()));
  }

  @Override
  public void close() {
    Segment merged = result;
    result = null;
    if (merged != null) {
      merged.release();
    }
    source.release();
  }

  private final class Copying implements Part {
    private final SegmentBuilder builder;
    private final Scan scan;
    private final ScanReader reader;
    private int opened;
    private boolean inPiece;

    Copying(MemoryAccount account, boolean filesTiny) {
      builder =
          new SegmentBuilder(
              source,
              SegmentBuilder.Source.MERGED,
              filesTiny,
              source.space().spillFile,
              account,
              segment -> result = segment);
      List<Integer> all = IntStream.range(0, source.columns().size()).boxed().toList();
      scan = new SegmentScan(source, all, List.of(), false);
      reader = scan.newReader(account);
    }

    @Override
    public void append(Batch batch) {}

    @Override
    public boolean work() {
      if (inPiece) {
        copyBatch();
      } else if (opened < scan.pieceCount()) {
        reader.open(opened++);
        inPiece = true;
      } else {
        builder.finish();
        return builder.work();
      }
      return true;
    }

    private void copyBatch() {
      int count = reader.advance();
      inPiece = count >= 0;
      if (count > 0) {
        Vector[] vectors = new Vector[source.columns().size()];
        Batch live = reader.present(new Batch(vectors, count));
        if (live.count() > 0) {
          Arrays.setAll(vectors, i -> reader.column(i, live.selection(), live.count()));
          builder.append(live);
        }
      }
    }

    @Override
    public void finish() {}

    @Override
    public void close() {
      reader.close();
      scan.close();
      builder.close();
    }
  }
}
