package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.plan.WindowCall;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.function.LongUnaryOperator;

/**
 * The functions that count their way to a value. Where NULLs are ignored, they are not on the tape.
 */
final class Navigation extends Picker {
  private final WindowCall.Op op;
  private final Spans frames;
  private final long offset;
  private final BigDecimal fraction;
  private final LongUnaryOperator beforeStart;
  private final LongUnaryOperator beforeEnd;
  private final LongUnaryOperator beforeRow;
  private long lastSize;
  private long percentile;

  Navigation(
      WindowCall call, Argument argument, Spans frames, BigDecimal constant, StageContext stage) {
    super(call.type(), argument.values, stage);
    this.op = call.op();
    this.frames = frames;
    this.offset = Math.min(constant.longValue(), Long.MAX_VALUE / 2);
    this.fraction = constant;
    this.beforeStart = argument.newCounter();
    this.beforeEnd = argument.newCounter();
    this.beforeRow = argument.newCounter();
  }

  @Override
  boolean step() {
    for (int i = 0; i < count; i++) {
      long start = beforeStart.applyAsLong(frames.start[i]);
      long end = beforeEnd.applyAsLong(frames.end[i]);
      long pick =
          switch (op) {
            case LAG -> beforeRow.applyAsLong(first + i) - offset;
            case LEAD -> beforeRow.applyAsLong(first + i + 1) + offset - 1;
            case LAST_VALUE -> end - 1;
            case NTH_VALUE -> start + offset - 1;
            case PERCENTILE_DISC -> start + percentile(end - start);
            default -> start;
          };
      picks[i] = pick >= start && pick < end ? pick : NONE;
    }
    return true;
  }

  private long percentile(long size) {
    if (size != lastSize) {
      lastSize = size;
      BigDecimal rank = fraction.multiply(BigDecimal.valueOf(size));
      percentile = Math.max(0, rank.setScale(0, RoundingMode.CEILING).longValue() - 1);
    }
    return percentile;
  }
}
