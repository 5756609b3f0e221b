package dev.slotwise.exec.text;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Base64;

/** Boxed values as text. */
public final class ValueText {
  private ValueText() {}

  /** A value as CAST AS STRING prints it, except that BYTES, which need not be text, are Base64. */
  public static String format(Type type, Object value, ZoneId zone) {
    ValuePrinter printer = new ValuePrinter();
    return switch (type.kind()) {
      case BOOL, INT64, STRING -> value.toString();
      case FLOAT64 -> printer.real((Double) value).take();
      case DECIMAL -> ((BigDecimal) value).stripTrailingZeros().toPlainString();
      case BYTES -> Base64.getEncoder().encodeToString(((ByteString) value).toArray());
      case DATE -> printer.date(Values.unbox(type, value)).take();
      case TIME -> printer.time(Values.unbox(type, value)).take();
      case DATETIME -> printer.datetime(Values.unbox(type, value)).take();
      case TIMESTAMP -> {
        long offset = zone.getRules().getOffset((Instant) value).getTotalSeconds() * Civil.SECOND;
        yield printer.timestamp(Values.unbox(type, value), offset).take();
      }
    };
  }
}
