package dev.slotwise.exec.operator.window;

/** BIT_AND, BIT_OR or BIT_XOR, from how many of the values have each bit. */
final class BitCounts implements Accumulator {
  private final WindowCall.Op op;
  private final long[] counts = new long[Long.SIZE];

  /** The bits whose count is not zero. */
  private long any;

  private long parity;

  BitCounts(WindowCall.Op op) {
    this.op = op;
  }

  @Override
  public void clear() {
    for (; any != 0; any &= any - 1) {
      counts[Long.numberOfTrailingZeros(any)] = 0;
    }
    parity = 0;
  }

  @Override
  public void update(Vector values, int position, int sign) {
    long value = values.getLong(position);
    parity ^= value;
    for (long rest = op == WindowCall.Op.BIT_XOR ? 0 : value; rest != 0; rest &= rest - 1) {
      int bit = Long.numberOfTrailingZeros(rest);
      counts[bit] += sign;
      any = counts[bit] == 0 ? any & ~(1L << bit) : any | (1L << bit);
    }
  }

  @Override
  public void write(long count, Results results, int position) {
    if (count == 0) {
      results.setNull(position);
    } else if (op == WindowCall.Op.BIT_AND) {
      long all = 0;
      for (long rest = any; rest != 0; rest &= rest - 1) {
        all |= counts[Long.numberOfTrailingZeros(rest)] == count ? Long.lowestOneBit(rest) : 0;
      }
      results.setLong(position, all);
    } else {
      results.setLong(position, op == WindowCall.Op.BIT_OR ? any : parity);
    }
  }
}
