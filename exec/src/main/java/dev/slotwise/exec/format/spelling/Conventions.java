package dev.slotwise.exec.format.spelling;

import dev.slotwise.exec.calendar.TimeFormat;
import dev.slotwise.exec.format.text.TextOptions;
import dev.slotwise.exec.type.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said of how values are written.
 *
 * @param mark the decimal mark, or {@link Spelling#NO_MARK}
 * @param timeType that of the values in {@code timeFormat}
 * @param findsMissing whether the usual words for a missing value are taken for NULL
 */
public record Conventions(
    byte mark,
    @Nullable DateOrder order,
    @Nullable TimeFormat dateFormat,
    @Nullable TimeFormat timeFormat,
    Type timeType,
    boolean findsMissing) {
  /** The options that this class reads. */
  public static final List<String> OPTIONS =
      List.of("date_order", "dateformat", "decimal_separator", "timestampformat");

  public static Conventions of(TextOptions options, boolean findsMissing) {
    String mark = options.text("decimal_separator");
    if (mark != null && !mark.equals(".") && !mark.equals(",")) {
      throw options.bad("decimal_separator", "is '.' or ',', not '" + mark + "'");
    }
    String dates = options.text("dateformat");
    String times = options.text("timestampformat");
    boolean zoned = times != null && times.matches("(?s).*%E?[zZs].*");
    return new Conventions(
        mark == null ? Spelling.NO_MARK : (byte) mark.charAt(0),
        options.choice("date_order", DateOrder.class),
        dates == null ? null : TimeFormat.of(dates),
        times == null ? null : TimeFormat.of(times),
        zoned ? Type.TIMESTAMP : Type.DATETIME,
        findsMissing);
  }
}
