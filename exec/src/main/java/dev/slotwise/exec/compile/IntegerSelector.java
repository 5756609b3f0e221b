package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import java.util.Objects;

/**
 * Selects, with no branch, the rows whose integer column is within bounds and perhaps also in a
 * bitmap or a Bloom filter. The column's type must have at most 18 digits.
 */
public final class IntegerSelector implements Selector {
  /** What a value within the bounds must pass as well. */
  private enum Test {
    NONE,
    BITMAP,
    BLOOM
  }

  private final int column;
  private final long min;
  private final long max;
  private final Test test;
  private final long address;
  private final long mask;
  private final Scratch scratch;
  private final Variants<Loop> loops;

  private IntegerSelector(
      int column, long min, long max, Test test, long address, long mask, Environment environment) {
    this.column = column;
    this.min = min;
    this.max = max;
    this.test = test;
    this.address = address;
    this.mask = mask;
    this.scratch = new Scratch(environment);
    this.loops = new Variants<>(columns(), this::generate);
  }

  public static IntegerSelector range(int column, long min, long max, Environment environment) {
    return new IntegerSelector(column, min, max, Test.NONE, 0, 0, environment);
  }

  /**
   * Value {@code min + i} passes if bit {@code i % 32} of the long at index {@code i / 32} is set.
   */
  public static IntegerSelector bitmap(
      int column, long min, long max, long words, Environment environment) {
    return new IntegerSelector(column, min, max, Test.BITMAP, words, 0, environment);
  }

  /**
   * A value passes if {@link #bloomBits} are all set in the long that {@link #bloomOffset} gives.
   */
  public static IntegerSelector bloom(
      int column, long min, long max, long words, long mask, Environment environment) {
    return new IntegerSelector(column, min, max, Test.BLOOM, words, mask, environment);
  }

  public static long bloomOffset(long hash, long mask) {
    return (hash >>> 32 & mask) << 3;
  }

  public static long bloomBits(long hash) {
    return 1L << hash | 1L << (hash >>> 6) | 1L << (hash >>> 12);
  }

  @Override
  public int[] columns() {
    return new int[] {column};
  }

  @Override
  public double cost() {
    return switch (test) {
      case NONE -> 0.8;
      case BITMAP -> 1.2;
      case BLOOM -> 3;
    };
  }

  @Override
  public int select(Batch batch, int[] passed) {
    if (min > max) {
      return 0;
    }
    // The loops do not check each store.
    Objects.checkFromToIndex(0, batch.count(), passed.length);
    Vector values = batch.column(column);
    if (test == Test.NONE && LaneRanges.suits(batch, values)) {
      return LaneRanges.select(values, batch.count(), min, max, passed);
    }
    return loops.get(batch).run(batch, passed);
  }

  private Loop generate(Batch sample) {
    Code code = new Code(new KernelSource(scratch, sample, false, 0));
    code.line("int passed = 0;").openLoop();
    int width = sample.column(column).valueWidth();
    Value read = code.readRaw(column);
    // A decimal of up to 18 digits may come in 16 bytes, of which the low 8 hold all of it.
    String value =
        width < 16
            ? read.code()
            : code.let("long", read.isNull() + " ? 0L : OffHeap.getLong(" + read.code() + ")");
    String bit;
    if (width <= 4) {
      // Clamped, so that neither difference can overflow.
      String low = code.constant(Math.max(Math.min(min, 1L << 32), -(1L << 32)));
      String high = code.constant(Math.max(Math.min(max, 1L << 32), -(1L << 32)));
      bit =
          code.let(
              "int",
              "(int) (~((" + value + " - " + low + ") | (" + high + " - " + value + ")) >>> 63)");
    } else {
      bit =
          code.let(
              "int",
              "Intrinsics.atMost("
                  + value
                  + " - "
                  + code.constant(min)
                  + ", "
                  + code.constant(max - min)
                  + ")");
    }
    if (test == Test.BITMAP) {
      String offset =
          code.let("long", "(" + value + " - " + code.constant(min) + ") & -(long) " + bit);
      code.line(
          bit
              + " &= OffHeap.getInt("
              + code.constant(address)
              + " + (("
              + offset
              + " >>> 5) << 3)) >>> (int) "
              + offset
              + ";");
    } else if (test == Test.BLOOM) {
      String self = IntegerSelector.class.getName();
      String hash = code.let("long", "Hashing.mix(0L, " + value + ")");
      String missing =
          code.let(
              "long",
              self
                  + ".bloomBits("
                  + hash
                  + ") & ~OffHeap.getLong("
                  + code.constant(address)
                  + " + "
                  + self
                  + ".bloomOffset("
                  + hash
                  + ", "
                  + code.constant(mask)
                  + "))");
      code.line(bit + " &= (int) (~(" + missing + " | -" + missing + ") >>> 63);");
    }
    if (read.nullable()) {
      code.line(bit + " &= " + read.isNull() + " ? 0 : 1;");
    }
    return code.source.compile(
        code.line("OffHeap.putInt(ints, passed, p); passed += " + bit + "; } return passed;"));
  }

  @Override
  public void close() {
    scratch.close();
  }
}
