package dev.slotwise.exec.format.spelling;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.calendar.TimeFormat;
import dev.slotwise.exec.format.text.TextFile;
import dev.slotwise.exec.format.text.TextWindow;
import dev.slotwise.exec.format.text.Texts;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Kind;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The evidence about one column of untyped text. */
@SuppressWarnings("EnumOrdinal") // It only indexes arrays of counts.
public final class Profile {
  /** A value, for a message. */
  record Example(String text, TextFile file, long offset) {}

  /** What the first example is kept of, besides each category. */
  enum Trait {
    /** A number only if the mark is a point, or only if it is a comma, or a different one each. */
    POINT_ONLY,
    COMMA_ONLY,
    EITHER_MARK,
    /** The same, where the separator is a comma. */
    EITHER_WITH_COMMA,
    GROUPED,
    ODD_SIGN,
    UNORDERED_DATE,
    SHORT_YEAR
  }

  /** With this much text, and a fair share of it, a column is text whatever follows. */
  private static final int ENOUGH_TEXT = 32;

  private static final int MOST_MISSING_WORDS = 8;

  final Conventions conventions;
  final NumberRange withPoint = new NumberRange();
  final NumberRange withComma = new NumberRange();
  final TimeRange times;
  final Set<Words.Truth> truths = EnumSet.noneOf(Words.Truth.class);
  final Map<Category, Example> firstOf = new EnumMap<>(Category.class);
  private final Map<Trait, Example> firstWith = new EnumMap<>(Trait.class);

  /** The values that fit the formats that the user gave. */
  long formattedDates;

  long formattedTimes;
  long values;
  private final long[] counts = new long[Category.values().length];
  private final Set<Long> missingWords = new HashSet<>();
  private final ValueParser parser;
  private final TextWindow window;
  private long data;
  private int length;

  public Profile(Conventions conventions, ValueParser parser, TextWindow window) {
    this.conventions = conventions;
    this.parser = parser;
    this.window = window;
    this.times = new TimeRange(conventions.order());
  }

  /** Whether more values could not change the verdict. */
  public boolean isPlainlyText() {
    long text = count(Category.TEXT);
    return text >= ENOUGH_TEXT && 4 * text > values;
  }

  /** Whether there is no value but missing ones. */
  public boolean isEmpty() {
    return values == 0;
  }

  long count(Category category) {
    return counts[category.ordinal()];
  }

  /** The words for a missing value that were seen, in their {@link Words#pack}ed forms. */
  public Set<Long> missingWords() {
    return missingWords;
  }

  /** Adds a value in the window that is not empty and has no space around it. */
  public Category add(long address, int size) {
    data = address;
    length = size;
    Category category = classify();
    if (counts[category.ordinal()]++ == 0) {
      firstOf.put(category, example());
    }
    values += category == Category.MISSING ? 0 : 1;
    return category;
  }

  /**
   * Adds a value if it has a common spelling and is like earlier ones, and returns whether it did.
   * Most values of a sample go no further, which keeps the JIT from spending its first seconds on
   * {@link #add} while a scan waits for it.
   */
  public boolean addUsual(long address, int size) {
    Category category = Category.NUMBER;
    if (conventions.dateFormat() != null || conventions.timeFormat() != null) {
      return false;
    } else if (count(category) == 0) {
      category = Category.TIME;
      if (count(category) == 0 || !times.addStandard(address, size)) {
        return false;
      }
    } else if (withPoint.addShortInteger(address, size)) {
      withComma.addShortInteger(address, size);
    } else {
      byte mark = shownMark();
      NumberRange range = mark == '.' ? withPoint : withComma;
      // A number that either mark explains has to count for both, in case they meet.
      boolean either = size > 4 && OffHeap.getByte(address + size - 4) == mark;
      if (mark == Spelling.NO_MARK || either || !range.addPlainFraction(address, size, mark)) {
        return false;
      }
    }
    counts[category.ordinal()]++;
    values++;
    return true;
  }

  private Category classify() {
    if (fitsFormat()) {
      return Category.TIME;
    } else if (withPoint.addShortInteger(data, length)) {
      withComma.addShortInteger(data, length);
      return Category.NUMBER;
    } else if (times.add(parser, data, length)) {
      note(parser.time.needsOrder, Trait.UNORDERED_DATE);
      note(parser.time.shortYear, Trait.SHORT_YEAR);
      return Category.TIME;
    }
    Category number = addNumber();
    if (number != null) {
      return number;
    }
    Words.Truth truth = Words.truth(data, length);
    if (truth != null && truth.showsType()) {
      truths.add(truth);
      return Category.TRUTH;
    } else if (conventions.findsMissing() && Words.isMissing(data, length)) {
      if (missingWords.size() < MOST_MISSING_WORDS) {
        missingWords.add(Words.pack(data, length));
      }
      return Category.MISSING;
    }
    return Category.TEXT;
  }

  private boolean fitsFormat() {
    if (fits(conventions.dateFormat(), Kind.DATE)) {
      formattedDates++;
      return true;
    }
    boolean fits = fits(conventions.timeFormat(), conventions.timeType().kind());
    formattedTimes += fits ? 1 : 0;
    return fits;
  }

  private boolean fits(@Nullable TimeFormat format, Kind kind) {
    return format != null
        && ValueParser.formatted(format, kind, data, length) != WrittenTime.INVALID;
  }

  private @Nullable Category addNumber() {
    WrittenNumber number = parser.number;
    boolean point = conventions.mark() != ',' && number.read(data, length, (byte) '.');
    boolean marked = point && number.hasMark;
    boolean grouped = point && number.grouped;
    boolean currency = point && number.currency;
    if (point) {
      withPoint.add(number);
      note(number.oddSign, Trait.ODD_SIGN);
    }
    boolean comma = conventions.mark() != '.' && number.read(data, length, (byte) ',');
    if (comma) {
      withComma.add(number);
      note(number.oddSign, Trait.ODD_SIGN);
      marked |= number.hasMark;
      currency = number.currency;
      grouped = number.grouped && (!point || grouped);
    }
    note(point && !comma, Trait.POINT_ONLY);
    note(comma && !point, Trait.COMMA_ONLY);
    note(point && comma && marked, Trait.EITHER_MARK);
    note(point && comma && number.hasMark, Trait.EITHER_WITH_COMMA);
    note(grouped, Trait.GROUPED);
    return !point && !comma ? null : currency ? Category.AMOUNT : Category.NUMBER;
  }

  private void note(boolean present, Trait trait) {
    if (present && !firstWith.containsKey(trait)) {
      firstWith.put(trait, example());
    }
  }

  private Example example() {
    return new Example(Texts.shown(data, length), window.file(), window.offsetOf(data));
  }

  boolean has(Trait trait) {
    return firstWith.containsKey(trait);
  }

  Example with(Trait trait) {
    return requireNonNull(firstWith.get(trait));
  }

  Example first(Category category) {
    return requireNonNull(firstOf.get(category));
  }

  /** The category of the most values. */
  Category dominant() {
    Category most = Category.TEXT;
    for (Category category : Category.values()) {
      boolean tie = most == Category.TEXT && count(category) == count(most) && count(most) > 0;
      most =
          category != Category.MISSING && (tie || count(category) > count(most)) ? category : most;
    }
    return most;
  }

  /** The decimal mark that the column's own numbers show, or {@link Spelling#NO_MARK}. */
  byte shownMark() {
    if (withPoint.count == withComma.count) {
      return Spelling.NO_MARK;
    }
    return withPoint.count > withComma.count ? (byte) '.' : (byte) ',';
  }
}
