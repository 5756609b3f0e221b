package dev.slotwise.exec.format.spelling;

import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.text.Doubles;
import dev.slotwise.exec.text.Tens;
import dev.slotwise.exec.text.Utf8;
import dev.slotwise.exec.type.Type;
import java.util.stream.IntStream;

/**
 * Reads the commonest spellings a word at a time. Each method declines whatever is unusual, which a
 * {@link ValueParser} then reads. Up to 16 bytes past a value's start may be touched.
 */
public final class Digits {
  /** No method returns this as a value. */
  public static final long DECLINED = Long.MIN_VALUE;

  private static final long ZEROS = '0' * Utf8.LOW_BITS;
  private static final long[] POWERS =
      IntStream.rangeClosed(0, Type.MAX_NARROW_PRECISION).mapToLong(Tens::power).toArray();

  /** A double holds every number of this many digits. */
  static final int EXACT_DIGITS = 15;

  private Digits() {}

  /** Sets the top bit of a word's first byte that is not a digit, and perhaps of later ones. */
  public static long nonDigits(long word) {
    long values = word ^ ZEROS;
    return ((values + 0x76 * Utf8.LOW_BITS) | values) & Utf8.HIGH_BITS;
  }

  /** The value of 1 to 8 digits that start a word, or a negative number. */
  private static long ofWord(long word, int count) {
    long digits = (word ^ ZEROS) << (64 - 8 * count);
    long bad = nonDigits(word) << (64 - 8 * count);
    long pairs = ((digits * 2561) >>> 8) & 0x00FF00FF00FF00FFL;
    long fours = ((pairs * 6553601) >>> 16) & 0x0000FFFF0000FFFFL;
    return bad != 0 ? -1 : (fours * 42949672960001L) >>> 32;
  }

  /** The value of 1 to 18 digits, or a negative number. */
  private static long unsigned(long data, int count) {
    if (count <= 8) {
      return ofWord(OffHeap.getLong(data), count);
    }
    long high = unsigned(data, count - 8);
    long low = ofWord(OffHeap.getLong(data + count - 8), 8);
    return (high | low) < 0 ? -1 : high * 100_000_000 + low;
  }

  /** A minus or none, and up to 18 digits with no zero before them. */
  public static long integer(long data, int length) {
    int sign = OffHeap.getByte(data) == '-' ? 1 : 0;
    int count = length - sign;
    if (count < 1
        || count > Type.MAX_NARROW_PRECISION
        || (OffHeap.getByte(data + sign) == '0' && count > 1)) {
      return DECLINED;
    }
    long magnitude = unsigned(data + sign, count);
    return magnitude < 0 ? DECLINED : (magnitude ^ -sign) + sign;
  }

  /** Where the first mark is among the first 16 bytes of a value, or else its length. */
  static int findMark(long data, int length, byte mark) {
    long marks = mark * Utf8.LOW_BITS;
    int at = Utf8.firstZero(OffHeap.getLong(data) ^ marks);
    if (at == 8) {
      at += Utf8.firstZero(OffHeap.getLong(data + 8) ^ marks);
    }
    return at == 16 ? length : Math.min(at, length);
  }

  /** The digits of a number as an integer, given where its mark is, or a negative number. */
  private static long withoutMark(long data, int length, int mark) {
    if (mark < 1 || mark == length - 1 || (OffHeap.getByte(data) == '0' && mark > 1)) {
      return -1;
    } else if (mark == length) {
      return unsigned(data, length);
    } else if (length <= 9 && mark < 8) {
      long before = (1L << (8 * mark)) - 1;
      long word = (OffHeap.getLong(data) & before) | (OffHeap.getLong(data + 1) & ~before);
      return ofWord(word, length - 1);
    }
    int places = length - mark - 1;
    long whole = unsigned(data, mark);
    long fraction = unsigned(data + mark + 1, places);
    return (whole | fraction) < 0 ? -1 : whole * POWERS[places] + fraction;
  }

  /**
   * Digits with a decimal mark or none, and no more of them than a double holds, and perhaps an
   * exponent; or NaN.
   *
   * @param rounded whether a fraction may have up to 18 digits in all, and lose the last
   */
  public static double real(long data, int length, byte decimalMark, boolean rounded) {
    int sign = OffHeap.getByte(data) == '-' ? 1 : 0;
    int size = length - sign;
    int mark = findMark(data + sign, size, decimalMark);
    long unscaled = size <= EXACT_DIGITS ? withoutMark(data + sign, size, mark) : -1;
    double magnitude =
        unscaled < 0
            ? longReal(data + sign, size, mark, rounded)
            : unscaled / Tens.exact(Math.max(0, size - mark - 1));
    return sign == 0 ? magnitude : -magnitude;
  }

  /** A number that has many digits or an exponent. */
  private static double longReal(long data, int length, int mark, boolean rounded) {
    if (mark < 1 || mark > length - 2 || (OffHeap.getByte(data) == '0' && mark > 1)) {
      return Double.NaN;
    }
    int end = length;
    for (int at = Math.max(mark + 2, length - 5); at < length - 1; at++) {
      end = (OffHeap.getByte(data + at) | 0x20) == 'e' ? at : end;
    }
    long exponent = 0;
    byte sign = OffHeap.getByte(data + end + 1);
    if (end < length) {
      int start = end + (sign == '-' || sign == '+' ? 2 : 1);
      exponent = start < length ? unsigned(data + start, length - start) : -1;
    }
    long whole = unsigned(data, mark);
    int first = mark + 1;
    while (whole == 0 && first < end - 1 && OffHeap.getByte(data + first) == '0') {
      first++;
    }
    int count = (whole == 0 ? 0 : mark) + end - first;
    if ((whole | exponent) < 0 || count > (rounded ? Type.MAX_NARROW_PRECISION : EXACT_DIGITS)) {
      return Double.NaN;
    }
    long fraction = unsigned(data + first, end - first);
    int power = (int) (sign == '-' ? -exponent : exponent) - (end - mark - 1);
    return fraction < 0
        ? Double.NaN
        : Doubles.nearest(whole * POWERS[end - first] + fraction, power);
  }

  /** The unscaled value of a number that a decimal type holds exactly, in up to 18 digits. */
  public static long decimal(long data, int length, byte decimalMark, int precision, int scale) {
    int sign = OffHeap.getByte(data) == '-' ? 1 : 0;
    int size = length - sign;
    int mark = findMark(data + sign, size, decimalMark);
    int places = Math.max(0, size - mark - 1);
    if (places > scale || mark + scale > Math.min(precision, Type.MAX_NARROW_PRECISION)) {
      return DECLINED;
    }
    long unscaled = withoutMark(data + sign, size, mark);
    return unscaled < 0 ? DECLINED : ((unscaled * POWERS[scale - places]) ^ -sign) + sign;
  }

  /** {@code YYYY-MM-DD}, as days. */
  public static long date(long data, int length) {
    if (length != 10) {
      return DECLINED;
    }
    long head = OffHeap.getLong(data);
    long day = OffHeap.getShort(data + 8);
    long digits = ((head & 0xFFFF_FFFFL) | (head >>> 8 & 0xFFFF_0000_0000L) | day << 48) ^ ZEROS;
    if ((nonDigits(digits ^ ZEROS) | ((head & 0xFF00_00FF_0000_0000L) ^ 0x2D00_002D_0000_0000L))
        != 0) {
      return DECLINED;
    }
    long pairs = (digits * 2561) >>> 8;
    int year = (int) (pairs & 0xFF) * 100 + (int) (pairs >>> 16 & 0xFF);
    int month = (int) (pairs >>> 32 & 0xFF);
    int ofMonth = (int) (pairs >>> 48 & 0xFF);
    boolean usual = ((year - 1) | (month - 1) | (12 - month) | (ofMonth - 1) | (28 - ofMonth)) >= 0;
    return usual || Civil.isDate(year, month, ofMonth)
        ? Civil.date(year, month, ofMonth)
        : DECLINED;
  }

  /** {@code YYYY-MM-DD HH:MM:SS[.F]}, also with a {@code T}, as microseconds. */
  public static long datetime(long data, int length) {
    if (length < 19 || length == 20 || length > 26) {
      return DECLINED;
    }
    long date = date(data, 10);
    byte between = OffHeap.getByte(data + 10);
    long clock = OffHeap.getLong(data + 11) ^ 0x0000_0A00_000A_0000L;
    int time = (int) ofWord(clock, 8);
    long fraction = length == 19 ? 0 : ofWord(OffHeap.getLong(data + 20), length - 20);
    // The colons have become zeros, so each field is three digits apart.
    int hour = time / 1_000_000;
    int minute = time / 1000 % 1000;
    int second = time % 1000;
    if (date == DECLINED
        || (between != ' ' && between != 'T')
        || (length > 19 && OffHeap.getByte(data + 19) != '.')
        || (time | fraction | (23 - hour) | (59 - minute) | (59 - second)) < 0) {
      return DECLINED;
    }
    long seconds = date * 86_400 + hour * 3600L + minute * 60L + second;
    return seconds * Civil.SECOND + fraction * POWERS[26 - length];
  }

  /** As {@link #datetime}, with {@code Z} or {@code +00} after it. */
  static long instant(long data, int length) {
    if (length < 20) {
      return DECLINED;
    } else if (OffHeap.getByte(data + length - 1) == 'Z') {
      return datetime(data, length - 1);
    }
    boolean utc = OffHeap.getInt(data + length - 4) >>> 8 == ('0' << 16 | '0' << 8 | '+');
    return utc ? datetime(data, length - 3) : DECLINED;
  }
}
