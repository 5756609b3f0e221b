package dev.slotwise.exec.format.spelling;

import dev.slotwise.exec.format.text.Texts;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Ascii;
import dev.slotwise.exec.text.NumberParser;
import dev.slotwise.exec.text.Tens;
import dev.slotwise.exec.text.Utf8;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * Reads a number as people write it, and rewrites it plainly for {@link NumberParser}. It accepts
 * separators of thousands, a minus of any shape before or after, accountants' brackets, a currency
 * sign and full-width digits. One thread's.
 */
final class WrittenNumber {
  /** No number is longer. A double can take over 300 digits when it is written with no exponent. */
  static final int LONGEST = 400;

  private static final int SHORTEST_PHONE_NUMBER = 8;
  private static final MathContext FULL = new MathContext(17, RoundingMode.HALF_EVEN);

  final NumberParser parser = new NumberParser();

  /** The digits before the mark, without zeros at their start. */
  int wholeDigits;

  /** The digits after the mark, and those without zeros at their end. */
  int places;

  int neededPlaces;
  boolean hasMark;
  boolean hasExponent;

  /** Infinity or NaN. */
  boolean special;

  boolean grouped;

  /** The sign is brackets, or comes last. */
  boolean oddSign;

  boolean currency;

  /** A postal code or a phone number, whose spelling is its meaning. */
  boolean identifier;

  private final long plain;
  private int length;
  private long at;
  private long end;

  /** {@code scratch} has room for {@link #LONGEST} bytes and one more. */
  WrittenNumber(long scratch) {
    this.plain = scratch;
  }

  /** Whether text with no space around it is a number that has this mark before its fraction. */
  boolean read(long data, int size, byte mark) {
    if (size > LONGEST || !Utf8.isValid(data, size)) {
      return false;
    }
    at = data;
    end = data + size;
    length = 1;
    hasMark = hasExponent = special = grouped = currency = false;
    places = neededPlaces = 0;
    boolean bracket = take('(');
    takeCurrency();
    boolean plus = take('+');
    boolean minus = !plus && takeMinus();
    takeCurrency();
    OffHeap.putByte(plain, (byte) (minus || bracket ? '-' : '+'));
    if (!digits(mark)) {
      return !bracket && !currency && isSpecial(data, size);
    }
    identifier |= plus && !hasMark && !hasExponent && wholeDigits >= SHORTEST_PHONE_NUMBER;
    takeCurrency();
    boolean late = !plus && !minus && !bracket && takeMinus();
    if (late) {
      OffHeap.putByte(plain, (byte) '-');
    }
    oddSign = late || bracket;
    return (!bracket || (!plus && !minus && take(')'))) && at == end;
  }

  private boolean isSpecial(long data, int size) {
    special = parser.parseDouble(data, size) && !Double.isFinite(parser.doubleValue());
    special &= Ascii.skipDigits(data + size - 1, data + size) < data + size;
    if (special) {
      OffHeap.copy(data, plain, size);
      length = size;
      wholeDigits = 0;
      identifier = oddSign = false;
    }
    return special;
  }

  private boolean digits(byte mark) {
    int first = run();
    boolean zero = first > 0 && OffHeap.getByte(plain + 1) == '0';
    if (first >= 1 && first <= 3 && !zero && !groups(first, mark)) {
      return false;
    }
    identifier = zero && first > 1;
    wholeDigits = zero && first == 1 ? 0 : length - 1;
    if (take(mark)) {
      hasMark = true;
      put('.');
      neededPlaces = places = run();
      while (neededPlaces > 0
          && OffHeap.getByte(plain + length - 1 - places + neededPlaces) == '0') {
        neededPlaces--;
      }
    }
    if (first + places == 0 || (hasMark && mark == ',' && (first == 0 || places == 0))) {
      return false;
    }
    hasExponent = take('e') || take('E');
    if (hasExponent) {
      put('e');
      if (!take('+') && takeMinus()) {
        put('-');
      }
      return run() > 0;
    }
    return true;
  }

  /** Groups of three, or as in India of two before the last, with one kind of separator. */
  private boolean groups(int first, byte mark) {
    int separator = peek();
    boolean separates =
        separator == (mark == '.' ? ',' : '.')
            || separator == '\''
            || separator == '\u2019'
            || isSpace(separator);
    int size = 0;
    int inner = 0;
    while (separates && peek() == separator && isDigit(at + Utf8.width(at))) {
      if (size > 0 && inner > 0 && size != inner) {
        return false;
      }
      inner = size;
      at += Utf8.width(at);
      size = run();
      grouped = true;
    }
    return !grouped
        || (size == 3
            && (inner == 0 || inner == 3 || (inner == 2 && first <= 2 && separator == ',')));
  }

  private int run() {
    int before = length;
    for (; isDigit(at); at += Utf8.width(at)) {
      put((char) ('0' + (peek() & 0xF)));
    }
    return length - before;
  }

  private boolean isDigit(long address) {
    int c = address < end ? pointAt(address) : -1;
    return (c >= '0' && c <= '9') || (c >= '\uFF10' && c <= '\uFF19');
  }

  private static boolean isSpace(int c) {
    return c == ' ' || c == '\u00A0' || c == '\u202F' || c == '\u2009';
  }

  private boolean takeMinus() {
    return take('-') || take('\u2212') || take('\u2013');
  }

  private void takeCurrency() {
    long before = at;
    at += length > 1 && isSpace(peek()) ? Utf8.width(at) : 0;
    if (currency || at == end || Character.getType(peek()) != Character.CURRENCY_SYMBOL) {
      at = before;
      return;
    }
    currency = true;
    at += Utf8.width(at);
    while (isSpace(peek())) {
      at += Utf8.width(at);
    }
  }

  private boolean take(int expected) {
    boolean found = peek() == expected;
    at += found ? Utf8.width(at) : 0;
    return found;
  }

  private int peek() {
    return at < end ? pointAt(at) : -1;
  }

  /** Full-width signs, commas and points count as their ASCII forms. */
  private static int pointAt(long address) {
    byte first = OffHeap.getByte(address);
    if (first >= 0) {
      return first;
    }
    int point = Utf8.codePoint(address);
    return point >= '\uFF0B' && point <= '\uFF0E' ? point - 0xFEE0 : point;
  }

  private void put(char ascii) {
    OffHeap.putByte(plain + length++, (byte) ascii);
  }

  // These three leave the value in the parser.

  boolean toDouble() {
    return parser.parseDouble(plain, length) && (special || Double.isFinite(parser.doubleValue()));
  }

  boolean toDecimal(int precision, int scale) {
    return parser.parseDecimal(plain, length, precision, scale);
  }

  /** Accepts a fraction of zeros. */
  boolean toLong() {
    if (!hasMark && !hasExponent) {
      return parser.parseLong(plain, length);
    }
    return hasAtMostPlaces(0)
        && toDecimal(Type.MAX_PRECISION, 0)
        && parser.highValue() == parser.longValue() >> 63;
  }

  boolean hasAtMostPlaces(int scale) {
    if (!hasExponent) {
      return !special && neededPlaces <= scale;
    }
    BigDecimal value = exact();
    return value != null && value.stripTrailingZeros().scale() <= scale;
  }

  /** Whether the number has more digits than every double holds. */
  boolean isLong() {
    return wholeDigits + neededPlaces > Digits.EXACT_DIGITS;
  }

  /** Whether a program could have printed so many digits from a double, in its usual way. */
  boolean isPrintable() {
    return wholeDigits + neededPlaces <= Type.MAX_NARROW_PRECISION
        || (wholeDigits == 0 && neededPlaces <= Tens.MAX_EXACT);
  }

  /**
   * After {@link #toDouble}: whether the double gives back every digit, as it does if a program
   * printed the number from one.
   */
  boolean survivesDouble() {
    double value = parser.doubleValue();
    if (special || (!isLong() && (!hasExponent || Math.abs(value) >= Double.MIN_NORMAL))) {
      return true;
    }
    BigDecimal written = exact();
    if (written == null) {
      return false;
    }
    // Some programs print a last digit that is merely good enough to read back.
    BigDecimal needed = written.stripTrailingZeros();
    MathContext digits = new MathContext(needed.precision(), RoundingMode.HALF_EVEN);
    return new BigDecimal(value).round(digits).compareTo(needed) == 0
        || new BigDecimal(value).round(FULL).compareTo(needed) == 0
        || BigDecimal.valueOf(value).compareTo(needed) == 0;
  }

  private @Nullable BigDecimal exact() {
    try {
      BigDecimal value = new BigDecimal(Texts.decode(plain, length));
      return Math.abs(value.scale()) > 2 * LONGEST ? null : value;
    } catch (NumberFormatException exponentTooLarge) {
      return null;
    }
  }
}
