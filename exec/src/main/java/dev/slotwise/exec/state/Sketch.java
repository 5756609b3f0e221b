package dev.slotwise.exec.state;

import dev.slotwise.exec.batch.Hashing;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import java.util.Arrays;

/**
 * A HyperLogLog sketch. After a header of tag, precision, family of values and form, it has either
 * a list of 64-bit hashes, which counts exactly, or one register for each of the 2^precision
 * buckets. Users store these bytes, so neither they nor the hashes may change.
 */
public final class Sketch {
  public static final int LEAST_PRECISION = 10;
  public static final int MOST_PRECISION = 24;

  private static final int PRECISION = 1;
  private static final int FAMILY = 2;
  private static final int DENSE = 3;
  private static final int HEADER = 4;
  private static final int RANKS = 64 - LEAST_PRECISION + 2;

  private static final int SHORTEST_LIST = 8;

  private Sketch() {}

  /** The sketch of one value; {@code family} keeps sketches of different types apart. */
  public static long of(long word, char family, int precision, Arena arena) {
    long data = arena.allocate(Views.WIDTH);
    OffHeap.putInt(data, States.SKETCH | precision << 8 | family << 16);
    OffHeap.putLong(data + HEADER, Hashing.mix(1, word));
    return Views.of(data, HEADER + Long.BYTES, arena);
  }

  /** Whether bytes from anywhere are a sketch. */
  public static boolean isValid(long view) {
    long data = Views.data(view);
    int body = Views.length(view) - HEADER;
    if (body < Long.BYTES
        || OffHeap.getByte(data) != States.SKETCH
        || precision(view) < LEAST_PRECISION
        || precision(view) > MOST_PRECISION) {
      return false;
    }
    if (!isDense(view)) {
      return body % Long.BYTES == 0;
    }
    for (int i = 0; i < body; i++) {
      if ((OffHeap.getByte(data + HEADER + i) & 0xFF) >= RANKS) {
        return false;
      }
    }
    return body == 1 << precision(view);
  }

  static void combine(long cell, long view, Arena arena) {
    if (OffHeap.getByte(Views.data(cell) + FAMILY) != OffHeap.getByte(Views.data(view) + FAMILY)) {
      throw new QueryException(
          SqlState.BAD_ARGUMENT, "Sketches of values of different types cannot be merged");
    }
    int precision = Math.min(precision(cell), precision(view));
    int added = Views.length(view) - HEADER;
    if (isDense(cell) && precision == precision(cell)) {
      addTo(Views.data(cell) + HEADER, precision, view);
    } else if (isDense(cell) || isDense(view) || !makeRoom(cell, added, precision, arena)) {
      long dense = dense(cell, precision, arena);
      addTo(dense + HEADER, precision, view);
      States.keep(cell, dense, HEADER + (1 << precision), HEADER + (1 << precision));
    } else {
      long space = OffHeap.getLong(cell + States.SPACE);
      OffHeap.copy(Views.data(view) + HEADER, space + Views.length(cell), added);
      OffHeap.putByte(space + PRECISION, (byte) precision);
      Views.set(cell, space, Views.length(cell) + added);
    }
  }

  /** Lets a list take more bytes, by dropping repeats and growing; false if it is too long. */
  private static boolean makeRoom(long cell, int added, int precision, Arena arena) {
    int length = Views.length(cell);
    long capacity = OffHeap.getLong(cell + States.CAPACITY);
    if (length > Views.MAX_INLINE && length + added <= capacity) {
      return true;
    }
    long[] hashes = hashes(cell);
    if (!fitsList(hashes, precision)) {
      return false;
    }
    int header = OffHeap.getInt(Views.data(cell));
    long space = OffHeap.getLong(cell + States.SPACE);
    long wanted = HEADER + added + Long.BYTES * Math.max(SHORTEST_LIST, 3L * hashes.length / 2);
    if (wanted > capacity) {
      capacity = Math.max(wanted, 2 * capacity);
      space = arena.allocate(capacity);
    }
    States.keep(cell, space, writeList(space, header, hashes), capacity);
    return true;
  }

  /** The form that depends only on the set of values, and not on the order in which they came. */
  public static long settle(long view, Arena arena) {
    if (isDense(view)) {
      return view;
    }
    long[] hashes = hashes(view);
    int precision = precision(view);
    if (!fitsList(hashes, precision)) {
      return Views.of(dense(view, precision, arena), HEADER + (1 << precision), arena);
    }
    long data = arena.allocate(HEADER + (long) Long.BYTES * hashes.length);
    return Views.of(data, writeList(data, OffHeap.getInt(Views.data(view)), hashes), arena);
  }

  /** The number of distinct values in a settled sketch. */
  public static long count(long view) {
    int body = Views.length(view) - HEADER;
    if (!isDense(view)) {
      return body / Long.BYTES;
    }
    int[] histogram = new int[RANKS];
    long registers = Views.data(view) + HEADER;
    for (int i = 0; i < body; i++) {
      histogram[OffHeap.getByte(registers + i)]++;
    }
    return estimate(histogram, body);
  }

  /**
   * Ertl's estimate from the number of registers that hold each rank. It needs no table of biases
   * between small and large counts.
   */
  public static long estimate(int[] histogram, int registers) {
    double sum = 0;
    for (int rank = histogram.length - 1; rank >= 1; rank--) {
      sum = (sum + histogram[rank]) / 2;
    }
    double empty = (double) histogram[0] / registers;
    double power = empty;
    for (int k = 0; k < 32; k++) {
      power *= power;
      empty += Math.scalb(power, k);
    }
    sum += registers * empty;
    return Math.round((double) registers * registers / (2 * Math.log(2)) / sum);
  }

  private static boolean fitsList(long[] hashes, int precision) {
    return hashes.length <= (1 << precision) / Long.BYTES;
  }

  private static int writeList(long data, int header, long[] hashes) {
    OffHeap.putInt(data, header);
    for (int i = 0; i < hashes.length; i++) {
      OffHeap.putLong(data + HEADER + (long) Long.BYTES * i, hashes[i]);
    }
    return HEADER + Long.BYTES * hashes.length;
  }

  /** The distinct hashes of a list, in order. */
  private static long[] hashes(long view) {
    long[] hashes = new long[(Views.length(view) - HEADER) / Long.BYTES];
    long first = Views.data(view) + HEADER;
    Arrays.setAll(hashes, i -> OffHeap.getLong(first + (long) Long.BYTES * i));
    Arrays.sort(hashes);
    int count = 0;
    for (long hash : hashes) {
      if (count == 0 || hashes[count - 1] != hash) {
        hashes[count++] = hash;
      }
    }
    return Arrays.copyOf(hashes, count);
  }

  private static long dense(long view, int precision, Arena arena) {
    long data = arena.allocate(HEADER + (1L << precision));
    OffHeap.putInt(data, OffHeap.getInt(Views.data(view)));
    OffHeap.putByte(data + PRECISION, (byte) precision);
    OffHeap.putByte(data + DENSE, (byte) 1);
    OffHeap.fill(data + HEADER, 1L << precision, (byte) 0);
    addTo(data + HEADER, precision, view);
    return data;
  }

  /** A bucket is a hash's low bits and a rank comes from its high ones, so buckets can fold. */
  private static void addTo(long registers, int precision, long view) {
    long mask = (1L << precision) - 1;
    long body = Views.data(view) + HEADER;
    int length = Views.length(view) - HEADER;
    if (isDense(view)) {
      for (int i = 0; i < length; i++) {
        raise(registers + (i & mask), OffHeap.getByte(body + i));
      }
      return;
    }
    for (int i = 0; i < length; i += Long.BYTES) {
      long hash = OffHeap.getLong(body + i);
      raise(registers + (hash & mask), Long.numberOfLeadingZeros(hash | mask) + 1);
    }
  }

  private static void raise(long register, int rank) {
    if (rank > OffHeap.getByte(register)) {
      OffHeap.putByte(register, (byte) rank);
    }
  }

  private static int precision(long view) {
    return OffHeap.getByte(Views.data(view) + PRECISION);
  }

  private static boolean isDense(long view) {
    return OffHeap.getByte(Views.data(view) + DENSE) != 0;
  }
}
