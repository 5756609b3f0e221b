package dev.slotwise.exec.format.spelling;

import dev.slotwise.exec.type.Type;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What some dates and times need of a type, and the orders that the dates can be in. */
@SuppressWarnings("EnumOrdinal") // It only indexes arrays of counts.
public final class TimeRange {
  private static final DateOrder[] ORDERS = DateOrder.values();

  private final @Nullable DateOrder given;

  /** For each order, the dates that are valid in it, and a hash of what they are. */
  private final long[] valid = new long[ORDERS.length];

  private final long[] hashes = new long[ORDERS.length];
  private long dates;
  private long clocks;
  private long zoned;
  private long unordered;
  private boolean timed;
  private boolean shortYears;
  boolean tooFine;
  boolean onlyDotted = true;

  public TimeRange(@Nullable DateOrder given) {
    this.given = given;
  }

  /** Adds a date or time, and returns whether the text is one. */
  public boolean add(ValueParser parser, long data, int length) {
    if (addStandard(data, length)) {
      parser.time.needsOrder = parser.time.shortYear = false;
      return true;
    }
    WrittenTime time = parser.time;
    if (!time.read(data, length)
        || !(time.needsOrder
            ? addUnordered(time)
            : time.value(DateOrder.YMD) != WrittenTime.INVALID)) {
      return false;
    }
    dates += time.hasDate ? 1 : 0;
    clocks += time.hasDate ? 0 : 1;
    zoned += time.hasZone ? 1 : 0;
    shortYears |= time.shortYear;
    timed |= time.hasTime;
    tooFine |= time.tooFine;
    return true;
  }

  /** Adds a date, or a date and time with no zone, if it is written as ISO 8601 has it. */
  boolean addStandard(long data, int length) {
    boolean withTime = length > 10;
    boolean found =
        (withTime ? Digits.datetime(data, length) : Digits.date(data, length)) != Digits.DECLINED;
    dates += found ? 1 : 0;
    timed |= found && withTime;
    return found;
  }

  private boolean addUnordered(WrittenTime time) {
    boolean any = false;
    for (DateOrder order : ORDERS) {
      long value = time.isUsual(order) || order == given ? time.value(order) : WrittenTime.INVALID;
      if (value != WrittenTime.INVALID) {
        any = true;
        valid[order.ordinal()]++;
        hashes[order.ordinal()] = (hashes[order.ordinal()] + value) * 0x9E37_79B9_7F4A_7C15L + 1;
      }
    }
    unordered += any ? 1 : 0;
    onlyDotted &= !any || time.dotted;
    return any;
  }

  public boolean hasShortYears() {
    return shortYears;
  }

  /** The orders in which the most dates are valid. It is empty if no date needs one. */
  public Set<DateOrder> orders() {
    if (given != null) {
      return EnumSet.of(given);
    }
    long most = Arrays.stream(valid).max().orElseThrow();
    Set<DateOrder> orders = EnumSet.noneOf(DateOrder.class);
    Arrays.stream(ORDERS).filter(o -> most > 0 && valid[o.ordinal()] == most).forEach(orders::add);
    return orders;
  }

  /** Whether the choice among {@link #orders} changes a date. */
  public boolean isAmbiguous() {
    return orders().stream().map(order -> hashes[order.ordinal()]).distinct().count() > 1;
  }

  /** The one order that the dates allow, if there is just one. */
  public @Nullable DateOrder order() {
    Set<DateOrder> orders = orders();
    return orders.size() == 1 ? orders.iterator().next() : null;
  }

  /** Whether no one order suits all dates. An order that the user gave is taken to. */
  boolean isContradictory() {
    return given == null && Arrays.stream(valid).allMatch(count -> count < unordered);
  }

  /** The type that holds every value as it is, if there is one. */
  public @Nullable Type type() {
    if (tooFine || isContradictory() || (clocks > 0 && dates > 0) || (zoned > 0 && zoned < dates)) {
      return null;
    }
    return clocks > 0 ? Type.TIME : zoned > 0 ? Type.TIMESTAMP : timed ? Type.DATETIME : Type.DATE;
  }
}
