package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Ascii;
import dev.slotwise.exec.text.NumberParser;
import dev.slotwise.exec.text.TimeParser;
import dev.slotwise.exec.text.Utf8;
import dev.slotwise.exec.text.WallClock;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;

/** Turns the text of fields into values. One thread's. */
final class Cells {
  /** A double holds every integer of this many digits. */
  private static final int EXACT_DIGITS = 15;

  private static final int SHORTEST_PHONE_NUMBER = 8;

  private final NumberParser numbers = new NumberParser();
  private final TimeParser times = new TimeParser();
  private final WallClock utc = new WallClock(ZoneOffset.UTC);
  private final Records records;
  private final byte[] nullString;
  private long value;

  Cells(Records records, String nullString) {
    this.records = records;
    this.nullString = nullString.getBytes(StandardCharsets.UTF_8);
  }

  /** In a column of {@code text}, quotes keep a value from being NULL. In others, blanks are. */
  boolean isNull(int field, boolean text) {
    int length = records.length(field);
    long data = records.address(field);
    if (text ? records.isQuoted(field) : Ascii.skipSpace(data, data + length) == data + length) {
      return !text;
    } else if (length != nullString.length) {
      return false;
    }
    for (int i = 0; i < length; i++) {
      if (OffHeap.getByte(data + i) != nullString[i]) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether a field is a value of a type. If the type is {@code guessed}, the field must also lose
   * nothing by it.
   */
  boolean parse(int field, Type type, boolean guessed) {
    int length = records.length(field);
    long data = records.address(field);
    return switch (type.kind()) {
      case BOOL -> numbers.parseBool(data, length);
      case INT64 -> numbers.parseLong(data, length) && (!guessed || isPlain(type, data, length));
      case FLOAT64 ->
          numbers.parseDouble(data, length) && (!guessed || isPlain(type, data, length));
      case DECIMAL ->
          numbers.parseDecimal(data, length, type.precision(), type.scale())
              && (!guessed || isPlain(type, data, length));
      case STRING -> Utf8.isValid(data, length);
      case BYTES -> true;
      case ARRAY, STRUCT, JSON, INTERVAL -> false;
      case DATE -> keep(times.parseDate(data, length));
      case TIME -> keep(times.parseTime(data, length));
      case DATETIME -> keep(times.parseDatetime(data, length));
      case TIMESTAMP ->
          keep(times.parseTimestamp(data, length, utc)) && (!guessed || times.hadZone());
    };
  }

  private boolean keep(long time) {
    value = time;
    return time != TimeParser.INVALID;
  }

  /** Refuses postal codes, phone numbers and long identifiers, whose spelling is their meaning. */
  private boolean isPlain(Type type, long data, int length) {
    long end = Ascii.trimSpace(data, data + length);
    long start = Ascii.skipSpace(data, end);
    byte sign = OffHeap.getByte(start);
    long first = sign == '-' || sign == '+' ? start + 1 : start;
    long last = type.kind() == Kind.INT64 ? end : Ascii.skipDigits(first, end);
    long digits = last - first;
    if ((digits > 1 && OffHeap.getByte(first) == '0')
        || (sign == '+' && digits >= SHORTEST_PHONE_NUMBER && last == end)) {
      return false;
    } else if (type.kind() != Kind.FLOAT64) {
      return last == end;
    }
    double magnitude = Math.abs(numbers.doubleValue());
    boolean overflowed = digits > 0 && Double.isInfinite(magnitude);
    return !overflowed && (digits <= EXACT_DIGITS || last < end || magnitude < 0x1p53);
  }

  /** Writes the value just parsed, at its type's full width. */
  void store(int field, Type type, long to) {
    switch (type.kind()) {
      case BOOL -> OffHeap.putByte(to, (byte) numbers.longValue());
      case INT64 -> OffHeap.putLong(to, numbers.longValue());
      case FLOAT64 -> OffHeap.putDouble(to, numbers.doubleValue());
      case DECIMAL -> {
        OffHeap.putLong(to, numbers.longValue());
        if (type.maxWidth() == 16) {
          OffHeap.putLong(to + 8, numbers.highValue());
        }
      }
      case STRING, BYTES -> Views.set(to, records.address(field), records.length(field));
      case DATE -> OffHeap.putInt(to, (int) value);
      case TIME, DATETIME, TIMESTAMP -> OffHeap.putLong(to, value);
      default -> throw new IllegalArgumentException("no field is parsed as " + type);
    }
  }
}
