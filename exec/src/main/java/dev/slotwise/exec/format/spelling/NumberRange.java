package dev.slotwise.exec.format.spelling;

import dev.slotwise.exec.text.Ascii;
import dev.slotwise.exec.type.Type;
import org.jspecify.annotations.Nullable;

/** What some numbers need of a type, when they are all read with one decimal mark. */
public final class NumberRange {
  /** After this many long numbers have proved to be printed doubles, the rest are taken to be. */
  private static final int PROOFS = 100;

  private static final int LONGEST_PLAIN = 32;

  long count;
  long oddSigns;
  boolean identifiers;
  private long finite;
  private int wholeDigits;
  private int places;
  private int printedDoubles;
  private boolean fractions;
  private boolean beyondLong;
  private boolean beyondDouble;
  private boolean beyondDecimal;

  /** Adds a number that is written with a decimal point, and returns whether the text is one. */
  public boolean add(ValueParser parser, long data, int length) {
    if (addShortInteger(data, length) || addPlainFraction(data, length, (byte) '.')) {
      return true;
    }
    boolean found = parser.number.read(data, length, (byte) '.');
    if (found) {
      add(parser.number);
    }
    return found;
  }

  boolean addShortInteger(long data, int length) {
    if (length > Digits.EXACT_DIGITS || Digits.integer(data, length) == Digits.DECLINED) {
      return false;
    }
    count++;
    finite++;
    wholeDigits = Math.max(wholeDigits, length);
    return true;
  }

  /** Adds digits around a mark, if a double holds them and they are no news otherwise. */
  boolean addPlainFraction(long data, int length, byte mark) {
    int at = Digits.findMark(data, length, mark);
    if (at == length
        || length > LONGEST_PLAIN
        || Double.isNaN(Digits.real(data, length, mark, isRounded()))
        || (!beyondDecimal && Ascii.skipDigits(data + at + 1, data + length) < data + length)) {
      return false;
    }
    count++;
    finite++;
    fractions = true;
    wholeDigits = Math.max(wholeDigits, at);
    places = Math.max(places, length - at - 1);
    return true;
  }

  void add(WrittenNumber number) {
    count++;
    finite += number.special ? 0 : 1;
    oddSigns += number.oddSign ? 1 : 0;
    identifiers |= number.identifier;
    wholeDigits = Math.max(wholeDigits, number.wholeDigits);
    places = Math.max(places, number.places);
    boolean whole = !number.hasMark && !number.hasExponent && !number.special;
    fractions |= !whole;
    beyondDecimal |= number.hasExponent || number.special;
    beyondLong |= whole && number.isLong() && !number.toLong();
    if (!beyondDouble && (number.isLong() || number.hasExponent)) {
      boolean trusted = !whole && printedDoubles >= PROOFS && number.isPrintable();
      beyondDouble = !number.toDouble() || !(trusted || number.survivesDouble());
      printedDoubles += !whole && number.isLong() && printedDoubles < PROOFS ? 1 : 0;
    }
  }

  /** Whether there is a number other than infinity and NaN, which are also words and names. */
  boolean hasFinite() {
    return finite > 0;
  }

  /** See {@link Spelling#rounded}. */
  public boolean isRounded() {
    return printedDoubles >= PROOFS;
  }

  /** The first type that holds every number without losing a digit, if there is one. */
  public @Nullable Type type() {
    if (!fractions && !beyondLong) {
      return Type.INT64;
    } else if (fractions && !beyondDouble) {
      return Type.FLOAT64;
    }
    return beyondDecimal || wholeDigits + places > Type.MAX_PRECISION
        ? null
        : Type.decimal(Type.MAX_PRECISION, places);
  }
}
