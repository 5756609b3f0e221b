package dev.slotwise.exec.operator.aggregate;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.compile.GroupLayout;
import dev.slotwise.exec.compile.GroupLoops;
import dev.slotwise.exec.compile.Hasher;
import dev.slotwise.exec.jit.OutOfLine;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One worker's groups: rows in order of arrival, and an open-addressed table of their numbers. */
final class GroupTable implements AutoCloseable {
  private static final int FEWEST_SLOTS = 64;

  /** Beyond this many slots, a lookup is likely to miss the cache. */
  private static final int CACHED_SLOTS = 1 << 16;

  private final GroupLayout layout;
  private final boolean keyless;
  private final MemoryAccount account;
  private final GroupLoops loops;
  private final Hasher hasher;
  private final int keyCount;
  private final @Nullable CodeCache codes;
  private final List<Shortcut> shortcuts;
  private final Buffer rows;
  private final Buffer[] outputs;
  private final long[] hashes;
  private final int[] groups;
  private Buffer slots;
  private int slotCount;
  private int groupCount;
  private int drained;

  private @Nullable Warming warming;

  /** {@code codeBytes} is what a {@link CodeCache} may take; 0 where keys seldom repeat. */
  GroupTable(GroupLayout layout, int[] keys, long codeBytes, Environment environment) {
    this.layout = layout;
    this.keyless = keys.length == 0;
    this.account = environment.account();
    this.loops = new GroupLoops(layout, keys, environment);
    this.hasher = new Hasher(keys, environment);
    this.keyCount = keys.length;
    this.codes = codeBytes == 0 ? null : new CodeCache(keys, codeBytes, account);
    this.shortcuts = codes == null ? List.of() : List.of(codes, new Runs(keys));
    this.rows = new Buffer(account);
    this.slots = new Buffer(account);
    this.hashes = new long[keyless ? 0 : Batch.CAPACITY];
    this.groups = new int[keyless ? 0 : Batch.CAPACITY];
    this.outputs = new Buffer[layout.types().size()];
    Arrays.setAll(outputs, column -> new Buffer(account));
  }

  /** About the memory that a table of this many groups takes, without their strings. */
  static long bytesFor(GroupLayout layout, long groups) {
    return groups * (layout.width() + 24);
  }

  int groupCount() {
    return groupCount;
  }

  /** The memory that the groups need. */
  long bytes() {
    return bytesFor(layout, groupCount) + loops.stringBytes();
  }

  /** Makes the one group of an aggregation with no keys, even if no row comes. */
  void startSingleGroup() {
    if (groupCount == 0) {
      OffHeap.fill(rows.reserve(layout.width()), layout.width(), (byte) 0);
      groupCount = 1;
    }
  }

  void add(Batch batch) {
    if (keyless) {
      startSingleGroup();
    } else if (!findByShortcut(batch)) {
      OutOfLine.run(() -> find(batch, groups));
    }
    loops.update(batch, rows.address(), groups);
  }

  private boolean findByShortcut(Batch batch) {
    for (Shortcut shortcut : shortcuts) {
      Batch unknown = shortcut.lookUp(batch, groups);
      if (unknown != null) {
        if (unknown.count() > 0) {
          OutOfLine.run(() -> find(unknown, groups));
          shortcut.learn(groups, batch.count());
        }
        return true;
      }
    }
    return false;
  }

  /**
   * How many of the last batch's {@code count} rows fell into groups numbered below {@code group}.
   */
  int rowsBelow(int group, int count) {
    int below = 0;
    for (int i = 0; i < count; i++) {
      below += (groups[i] - group) >>> 31;
    }
    return below;
  }

  private void find(Batch batch, int[] found) {
    expect(groupCount + batch.count());
    hasher.hash(batch, hashes);
    boolean large = slotCount > CACHED_SLOTS;
    if (large && warming == null) {
      warming = new Warming(layout, keyCount);
    }
    int step = large ? Warming.ROWS : Batch.CAPACITY;
    for (int from = 0; from < batch.count(); from += step) {
      int to = Math.min(batch.count(), from + step);
      if (large) {
        requireNonNull(warming)
            .warm(hashes, from, to - from, slots.address(), slotCount - 1, rows.address());
      }
      groupCount =
          loops.find(
              batch,
              from,
              to,
              hashes,
              slots.address(),
              slotCount - 1,
              rows.address(),
              groupCount,
              found);
    }
  }

  /** Makes room for this many groups in all. */
  void expect(int total) {
    if ((long) total * layout.width() > rows.size()) {
      long needed = (long) total * layout.width();
      rows.grow(
          groupCount == 0 ? needed : Math.max(needed, rows.size() * 3 / 2),
          (long) groupCount * layout.width());
    }
    if (total > slotCount / 2) {
      resize(Math.max(FEWEST_SLOTS, Integer.highestOneBit(Math.max(1, total * 2 - 1)) * 2));
    }
  }

  private void resize(int newCount) {
    Buffer old = slots;
    if (groupCount > 0) {
      slots = new Buffer(account);
    }
    long address = slots.reserve(8L * newCount);
    OffHeap.fill(address, 8L * newCount, (byte) 0);
    if (groupCount > 0) {
      int mask = newCount - 1;
      for (int i = 0; i < slotCount; i++) {
        long entry = OffHeap.getLong(old.address() + 8L * i);
        if (entry != 0) {
          int slot = (int) (entry >>> 32) & mask;
          while (OffHeap.getLong(address + 8L * slot) != 0) {
            slot = (slot + 1) & mask;
          }
          OffHeap.putLong(address + 8L * slot, entry);
        }
      }
      old.close();
    }
    slotCount = newCount;
  }

  /** Returns the next groups as keys and states, or null once it has emptied the table. */
  @Nullable Batch drain() {
    int count = Math.min(Batch.CAPACITY, groupCount - drained);
    if (count == 0) {
      clear();
      return null;
    }
    Vector[] columns = new Vector[outputs.length];
    for (int column = 0; column < columns.length; column++) {
      columns[column] =
          layout.read(
              column, rows.address() + (long) drained * layout.width(), count, outputs[column]);
    }
    drained += count;
    return new Batch(columns, count);
  }

  /** The group of each of the last batch's rows. */
  int[] lastGroups() {
    return groups;
  }

  void clear() {
    groupCount = 0;
    slotCount = 0;
    drained = 0;
    if (codes != null) {
      codes.forget();
    }
    loops.forgetStrings();
  }

  /** Releases the memory. An empty table can be used again. */
  @Override
  public void close() {
    if (codes != null) {
      codes.close();
    }
    loops.close();
    rows.close();
    slots.close();
    slotCount = 0;
    for (Buffer output : outputs) {
      output.close();
    }
  }
}
