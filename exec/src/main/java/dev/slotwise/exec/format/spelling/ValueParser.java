package dev.slotwise.exec.format.spelling;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.calendar.TimeFormat;
import dev.slotwise.exec.calendar.TimeReader;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.text.Texts;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Block;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.text.Interval;
import dev.slotwise.exec.text.TimeParser;
import dev.slotwise.exec.text.WallClock;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns text into the stored form of any type but STRING, JSON, ARRAY and STRUCT. One thread's. */
public final class ValueParser implements AutoCloseable {
  final WrittenNumber number;
  final WrittenTime time = new WrittenTime();
  private final Block scratch;
  private final WallClock utc = new WallClock(ZoneOffset.UTC);
  private final TimeParser standard = new TimeParser();

  public ValueParser(MemoryAccount account) {
    this.scratch = account.allocate(WrittenNumber.LONGEST + 1);
    this.number = new WrittenNumber(scratch.address());
  }

  /**
   * Writes a value at its type's full width, and returns whether the text is one. The text has no
   * space around it. The bytes of a view go to {@code arena}.
   */
  public boolean parse(Spelling spelling, long data, int length, long to, Arena arena) {
    return parseQuickly(spelling, data, length, to) || parseAny(spelling, data, length, to, arena);
  }

  private static boolean parseQuickly(Spelling spelling, long data, int length, long to) {
    Type type = spelling.type();
    if (type.kind() == Kind.FLOAT64) {
      double real = Digits.real(data, length, spelling.mark(), spelling.rounded());
      OffHeap.putDouble(to, real);
      return !Double.isNaN(real);
    }
    long value =
        switch (type.kind()) {
          case INT64 -> Digits.integer(data, length);
          case DECIMAL ->
              Digits.decimal(data, length, spelling.mark(), type.precision(), type.scale());
          case DATE -> Digits.date(data, length);
          case DATETIME -> Digits.datetime(data, length);
          case TIMESTAMP -> Digits.instant(data, length);
          default -> Digits.DECLINED;
        };
    OffHeap.putInteger(to, type.maxWidth(), value);
    return value != Digits.DECLINED && spelling.format() == null;
  }

  private boolean parseAny(Spelling spelling, long data, int length, long to, Arena arena) {
    Type type = spelling.type();
    switch (type.kind()) {
      case BOOL -> {
        Words.Truth truth = Words.truth(data, length);
        OffHeap.putByte(to, (byte) (truth != null && truth.value() ? 1 : 0));
        return truth != null && (!spelling.guessed() || truth.showsType());
      }
      case INT64, FLOAT64, DECIMAL -> {
        return readNumber(spelling, data, length) && storeNumber(spelling, to);
      }
      case DATE, TIME, DATETIME, TIMESTAMP -> {
        long micros = micros(spelling, data, length);
        boolean date = type.kind() == Kind.DATE;
        OffHeap.putInteger(to, type.maxWidth(), date ? micros / Civil.DAY : micros);
        return micros != WrittenTime.INVALID && (!date || micros % Civil.DAY == 0);
      }
      case BYTES, INTERVAL -> {
        byte[] bytes = bytes(type, Texts.decode(data, length));
        if (bytes != null) {
          Views.copy(Views.of(bytes, arena), to);
        }
        return bytes != null;
      }
      default -> throw new IllegalArgumentException("no text is parsed as " + type);
    }
  }

  /** The type to suggest for a column that holds this value, as well as those of its type. */
  public Type wider(Spelling spelling, long data, int length) {
    Kind kind = spelling.type().kind();
    if (kind == Kind.DATE && time.read(data, length) && time.hasDate && time.hasTime) {
      return time.hasZone ? Type.TIMESTAMP : Type.DATETIME;
    }
    boolean real =
        kind == Kind.INT64
            && number.read(data, length, spelling.mark() == ',' ? (byte) ',' : (byte) '.')
            && !number.identifier
            && number.toDouble()
            && number.survivesDouble();
    return real ? Type.FLOAT64 : Type.STRING;
  }

  /** The option that may make a value readable as the type that it failed to be, if any. */
  public @Nullable String optionFor(Spelling spelling, long data, int length) {
    return switch (spelling.type().kind()) {
      case DATE, DATETIME, TIMESTAMP ->
          time.read(data, length) && time.needsOrder ? "date_order" : null;
      case INT64, FLOAT64, DECIMAL ->
          !readNumber(spelling, data, length)
                  && (number.read(data, length, (byte) '.')
                      || number.read(data, length, (byte) ','))
              ? "decimal_separator"
              : null;
      default -> null;
    };
  }

  private boolean readNumber(Spelling spelling, long data, int length) {
    if (spelling.mark() != Spelling.NO_MARK) {
      return number.read(data, length, spelling.mark());
    }
    boolean withComma = number.read(data, length, (byte) ',');
    boolean commaMarks = number.hasMark;
    if (number.read(data, length, (byte) '.')) {
      return !withComma || !(commaMarks || number.hasMark);
    }
    return withComma && number.read(data, length, (byte) ',');
  }

  private boolean storeNumber(Spelling spelling, long to) {
    Type type = spelling.type();
    boolean strict = spelling.guessed();
    if (strict && (number.identifier || number.currency)) {
      return false;
    }
    if (type.kind() == Kind.FLOAT64) {
      boolean parsed = number.toDouble();
      OffHeap.putDouble(to, number.parser.doubleValue());
      boolean printed = spelling.rounded() && (number.hasMark || number.hasExponent);
      return parsed && (!strict || (printed && number.isPrintable()) || number.survivesDouble());
    }
    boolean parsed =
        type.kind() == Kind.INT64
            ? number.toLong()
            : (!strict || number.hasAtMostPlaces(type.scale()))
                && number.toDecimal(type.precision(), type.scale());
    OffHeap.putLong(to, number.parser.longValue());
    if (type.maxWidth() == 16) {
      OffHeap.putLong(to + 8, number.parser.highValue());
    }
    return parsed;
  }

  private long micros(Spelling spelling, long data, int length) {
    Kind kind = spelling.type().kind();
    if (spelling.format() != null) {
      return formatted(spelling.format(), kind, data, length);
    }
    if (!time.read(data, length)) {
      // CAST accepts a few more, such as a year 10000 that a zone brings back into range.
      return kind == Kind.TIMESTAMP && !spelling.guessed()
          ? standard.parseTimestamp(data, length, utc)
          : WrittenTime.INVALID;
    }
    boolean zoneFits =
        time.hasZone ? kind == Kind.TIMESTAMP : kind != Kind.TIMESTAMP || !spelling.guessed();
    if (time.hasDate == (kind == Kind.TIME) || !zoneFits || (time.tooFine && spelling.guessed())) {
      return WrittenTime.INVALID;
    } else if (spelling.order() != null || !time.needsOrder) {
      return time.value(Objects.requireNonNullElse(spelling.order(), DateOrder.YMD));
    }
    // Nothing has shown the order, so only a date that is the same in both can be read.
    long dayFirst = time.value(DateOrder.DMY);
    return dayFirst == time.value(DateOrder.MDY) ? dayFirst : WrittenTime.INVALID;
  }

  /** The microseconds of a text in a format, or {@link WrittenTime#INVALID}. */
  static long formatted(TimeFormat format, Kind kind, long data, int length) {
    try {
      TimeReader reader = new TimeReader(format, kind, Texts.decode(data, length), 0);
      long wall = reader.read();
      ZoneId zone = reader.zone();
      long micros = zone == null ? wall : new WallClock(zone).toInstant(wall);
      return micros < Civil.MIN_MICROS || micros > Civil.MAX_MICROS ? WrittenTime.INVALID : micros;
    } catch (QueryException e) {
      return WrittenTime.INVALID;
    }
  }

  private static byte @Nullable [] bytes(Type type, String text) {
    try {
      if (type.kind() == Kind.BYTES) {
        return Base64.getDecoder().decode(text);
      }
      Interval interval = Interval.parse(text);
      return interval == null ? null : interval.toBytes();
    } catch (IllegalArgumentException | QueryException e) {
      return null;
    }
  }

  @Override
  public void close() {
    scratch.close();
  }
}
