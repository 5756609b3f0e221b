package dev.slotwise.exec.format.json;

import dev.slotwise.exec.format.file.ColumnNames;
import dev.slotwise.exec.format.spelling.DateOrder;
import dev.slotwise.exec.format.spelling.NumberRange;
import dev.slotwise.exec.format.spelling.Spelling;
import dev.slotwise.exec.format.spelling.TimeRange;
import dev.slotwise.exec.format.spelling.ValueParser;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All the values that have been seen at one place in some records, and the type that holds them.
 */
final class Shape {
  /** An object with more keys is a map from data to data, rather than a row. */
  private static final int MOST_FIELDS = 512;

  private static final int MOST_COLUMNS = 16_384;
  private static final int MOST_SHAPES = 1 << 16;
  private static final int MOST_DEPTH = 32;

  private enum Seen {
    TRUTH,
    NUMBER,
    STRING,
    /** "NaN" or "Infinity" in quotes, which is how strict JSON writes them. */
    QUOTED_NUMBER,
    ARRAY,
    OBJECT,
    /** More levels or keys than a type should have. */
    TOO_MUCH
  }

  /** What the shapes of one detection share. */
  static final class Survey {
    private final ValueParser parser;
    private final @Nullable DateOrder order;
    private int shapes;

    Survey(ValueParser parser, @Nullable DateOrder order) {
      this.parser = parser;
      this.order = order;
    }
  }

  /** Takes the warnings about one column. */
  interface Remarks {
    void add(String kind, String message);
  }

  private final Survey survey;
  private final int depth;
  private final Set<Seen> seen = EnumSet.noneOf(Seen.class);
  private final NumberRange numbers = new NumberRange();
  private final Keys keys = new Keys(false);
  private final List<Shape> fields = new ArrayList<>();
  private @Nullable Shape element;
  private @Nullable TimeRange times;
  private boolean text;
  private long bytes;

  Shape(Survey survey, int depth) {
    this.survey = survey;
    this.depth = depth;
    survey.shapes++;
  }

  /** Adds a value that has been scanned, and returns its end. */
  long add(long at) {
    byte first = OffHeap.getByte(at);
    boolean nested = first == '{' || first == '[';
    if (nested && depth > 0 && (depth >= MOST_DEPTH || survey.shapes > MOST_SHAPES)) {
      seen.add(Seen.TOO_MUCH);
    }
    long end;
    if (nested && !seen.contains(Seen.TOO_MUCH)) {
      end = first == '{' ? addObject(at) : addArray(at);
    } else {
      end = Scanner.skipValue(at, 0);
      addScalar(first, at, (int) (end - at));
    }
    bytes += end - at;
    return end;
  }

  private void addScalar(byte first, long at, int length) {
    switch (first) {
      case 'n', '{', '[' -> {}
      case 't', 'f' -> seen.add(Seen.TRUTH);
      case '"' -> addString(at + 1, length - 2);
      default -> seen.add(numbers.add(survey.parser, at, length) ? Seen.NUMBER : Seen.TOO_MUCH);
    }
  }

  private void addString(long data, int length) {
    if (JsonValues.isQuotedNumber(data, length)) {
      seen.add(Seen.QUOTED_NUMBER);
      numbers.add(survey.parser, data, length);
      text = true;
      return;
    }
    seen.add(Seen.STRING);
    if (!text) {
      times = times == null ? new TimeRange(survey.order) : times;
      text = !Strings.isPlain(data, length) || !times.add(survey.parser, data, length);
    }
  }

  private long addArray(long bracket) {
    seen.add(Seen.ARRAY);
    element = element == null ? new Shape(survey, depth + 1) : element;
    long at = Scanner.enter(bracket);
    while (OffHeap.getByte(at) != ']') {
      at = Scanner.nextItem(element.add(at), ']');
    }
    return at + 1;
  }

  private long addObject(long bracket) {
    seen.add(Seen.OBJECT);
    long at = Scanner.enter(bracket);
    while (OffHeap.getByte(at) != '}') {
      long keyEnd = Scanner.skipString(at);
      int field = keys.find(at, keyEnd);
      if (field < 0 && keys.count() == (depth == 0 ? MOST_COLUMNS : MOST_FIELDS)) {
        seen.add(Seen.TOO_MUCH);
        return Scanner.skipValue(bracket, 0);
      } else if (field < 0) {
        field = keys.add(Keys.nameAt(at, keyEnd));
        fields.add(new Shape(survey, depth + 1));
      }
      at = Scanner.nextItem(fields.get(field).add(Scanner.toValue(keyEnd)), '}');
    }
    return at + 1;
  }

  /** Whether all values other than null are objects, with some keys and not too many. */
  boolean isRow() {
    return seen.equals(EnumSet.of(Seen.OBJECT)) && !fields.isEmpty();
  }

  boolean hasOtherThanObjects() {
    return !EnumSet.of(Seen.OBJECT, Seen.TOO_MUCH).containsAll(seen);
  }

  Keys keys() {
    return keys;
  }

  List<Shape> fields() {
    return fields;
  }

  /** The length of all the values. */
  long bytes() {
    return bytes;
  }

  /** {@code complete} says that no value is still to come. */
  Target target(boolean complete, Remarks remarks) {
    if (isRow()) {
      List<Target> items = fields.stream().map(field -> field.target(complete, remarks)).toList();
      List<Type> types = items.stream().map(Target::type).toList();
      Type struct = Type.struct(ColumnNames.distinct(keys.names()), types);
      return new Target(Spelling.detected(struct), keys, items);
    } else if (element != null && seen.size() == 1) {
      Target item = element.target(complete, remarks);
      return new Target(Spelling.detected(Type.array(item.type())), keys, List.of(item));
    } else if (seen.isEmpty()) {
      if (!complete) {
        remarks.add(
            "no values",
            "has only nulls or empty arrays in the first rows, so later values are kept as JSON. To"
                + " detect their type, set sample_size => -1");
      }
      return Target.scalar(Spelling.detected(complete ? Type.STRING : Type.JSON));
    } else if (seen.equals(EnumSet.of(Seen.TRUTH))) {
      return Target.scalar(Spelling.detected(Type.BOOL));
    } else if (EnumSet.of(Seen.STRING, Seen.QUOTED_NUMBER).containsAll(seen)) {
      return Target.scalar(strings(remarks));
    }
    boolean numeric = EnumSet.of(Seen.NUMBER, Seen.QUOTED_NUMBER).containsAll(seen);
    Type type = numeric ? numbers.type() : null;
    if (type != null) {
      return Target.scalar(new Spelling(type, true, (byte) '.', numbers.isRounded(), null, null));
    }
    if (!seen.equals(EnumSet.of(Seen.OBJECT))) {
      String what =
          seen.contains(Seen.TOO_MUCH)
              ? "values with too many keys, levels or digits for any other type"
              : numeric ? "numbers that no type holds exactly" : "values of different types";
      remarks.add("json", "has " + what + ", which were kept as JSON. To convert them, set types");
    }
    return Target.scalar(Spelling.detected(Type.JSON));
  }

  private Spelling strings(Remarks remarks) {
    Type type = text || times == null || times.hasShortYears() ? null : times.type();
    if (times == null || type == null) {
      return Spelling.detected(Type.STRING);
    } else if (times.isAmbiguous()) {
      remarks.add(
          "order",
          "has dates in which nothing shows the day from the month, so they were read as STRING."
              + " To read them as dates, set date_order => 'DMY' or 'MDY'");
      return Spelling.detected(Type.STRING);
    }
    return new Spelling(type, true, Spelling.NO_MARK, false, times.order(), null);
  }
}
