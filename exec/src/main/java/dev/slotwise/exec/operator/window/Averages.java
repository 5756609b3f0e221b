package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/** The AVG of decimals whose sum may have more digits than any type. */
final class Averages implements Accumulator {
  private final Sums sum = new Sums();
  private final BigInteger factor;
  private Int128 average = Int128.ZERO;
  private boolean changed;

  /** The average has {@code places} more places than the values. */
  Averages(int places) {
    this.factor = BigInteger.TEN.pow(places);
  }

  @Override
  public void clear() {
    sum.clear();
  }

  @Override
  public void update(Vector values, int position, int sign) {
    sum.update(values, position, sign);
    changed = true;
  }

  @Override
  public void write(long count, Results results, int position) {
    if (count == 0) {
      results.setNull(position);
      return;
    }
    if (changed) {
      changed = false;
      BigDecimal total = new BigDecimal(sum.total().multiply(factor));
      BigDecimal quotient = total.divide(BigDecimal.valueOf(count), 0, RoundingMode.HALF_UP);
      if (quotient.precision() > Type.MAX_PRECISION) {
        throw new QueryException(
            SqlState.OUT_OF_RANGE, "Overflow in AVG: the result has over 38 digits");
      }
      average = Int128.of(quotient.toBigInteger());
    }
    results.setDecimal(position, average.high(), average.low());
  }
}
