package dev.slotwise.exec.format.spelling;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.calendar.TimeFormat;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.spelling.Profile.Example;
import dev.slotwise.exec.format.spelling.Profile.Trait;
import dev.slotwise.exec.format.text.Warnings;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What one column is, by its own evidence first, then by that of the file's other columns, and then
 * by custom. Where none of them settles it, the column cannot be read.
 */
public final class Verdict {
  /**
   * What all the columns show together.
   *
   * @param delimiter a comma makes decimal commas unlikely, and a semicolon makes them likely
   */
  public record Context(byte mark, @Nullable DateOrder order, byte delimiter) {
    public static Context of(Collection<Profile> profiles, byte delimiter) {
      Set<Byte> marks = new HashSet<>();
      Set<DateOrder> orders = new HashSet<>();
      for (Profile profile : profiles) {
        boolean pure = profile.count(profile.dominant()) == profile.values;
        NumberRange range = profile.shownMark() == ',' ? profile.withComma : profile.withPoint;
        if (pure && range.count == profile.values && profile.shownMark() != Spelling.NO_MARK) {
          marks.add(profile.shownMark());
        } else if (pure && profile.times.order() != null) {
          orders.add(profile.times.order());
        }
      }
      return new Context(
          marks.size() == 1 ? marks.iterator().next() : Spelling.NO_MARK,
          orders.size() == 1 ? orders.iterator().next() : null,
          delimiter);
    }
  }

  private record Remark(Example example, String kind, Supplier<String> message) {}

  /** A spreadsheet's number for a day from 1982 to 2036. */
  private static final Pattern SERIAL_DAY = Pattern.compile("[34]\\d{4}([.,]\\d+)?");

  private static final Pattern DATE_NAME =
      Pattern.compile("(?i)(^|[ _])(date|datum|day|at|on)$|^date[ _]");

  private final String name;
  private final Profile profile;
  private final Context context;
  private final List<Remark> remarks = new ArrayList<>();
  private final Spelling spelling;
  private @Nullable Remark doubt;

  /** {@code given} is the type that the user gave, if any. */
  public Verdict(String name, Profile profile, @Nullable Type given, Context context) {
    this.name = name;
    this.profile = profile;
    this.context = context;
    Category category = given == null ? detectCategory() : categoryOf(given);
    Spelling found =
        switch (category) {
          case NUMBER -> numbers(given);
          case TIME -> times(given);
          case TRUTH -> given == null ? truths() : null;
          default -> null;
        };
    this.spelling =
        found != null
            ? found
            : given == null ? Spelling.detected(Type.STRING) : Spelling.given(given);
  }

  public Spelling spelling() {
    return spelling;
  }

  /** Whether the column cannot be read unless more evidence is found. */
  public boolean isDoubtful() {
    return doubt != null;
  }

  /** Whether more of this column's values could settle a doubt, its own or another's. */
  public boolean mayTell() {
    return isDoubtful()
        || profile.firstWith.containsKey(Trait.UNORDERED_DATE)
        || profile.firstWith.containsKey(Trait.EITHER_MARK);
  }

  /** Makes the error for reading the column, given how to describe it; or is null. */
  public @Nullable Function<String, QueryException> refusal() {
    if (doubt == null) {
      return null;
    }
    Example example = doubt.example();
    String message = doubt.message().get();
    return column -> example.file().errorAt(SqlState.BAD_FILE, example.offset(), column, message);
  }

  public void report(Warnings warnings) {
    for (Remark remark : remarks) {
      warnings.aboutColumn(remark.example().file(), name, remark.kind(), remark.message().get());
    }
  }

  private static Category categoryOf(Type type) {
    return switch (type.kind()) {
      case INT64, FLOAT64, DECIMAL -> Category.NUMBER;
      case DATE, TIME, DATETIME, TIMESTAMP -> Category.TIME;
      default -> Category.TEXT;
    };
  }

  private Category detectCategory() {
    Category most = profile.dominant();
    long count = profile.count(most);
    if (most == Category.TEXT || 2 * count < profile.values) {
      return Category.TEXT;
    } else if (most == Category.AMOUNT) {
      keptAsText(
          first(most), "has currency signs, as in '%s'", "Set types => '%s NUMERIC' to drop them");
      return Category.TEXT;
    } else if (count == profile.values) {
      return most;
    }
    // One-letter codes and postal codes are not booleans and numbers gone wrong.
    boolean codes = most == Category.TRUTH ? !hasBothTruths() : profile.withPoint.identifiers;
    Example stray =
        profile.firstOf.entrySet().stream()
            .filter(entry -> entry.getKey() != most && entry.getKey() != Category.MISSING)
            .findFirst()
            .orElseThrow()
            .getValue();
    if (!codes) {
      remark(
          stray,
          "text",
          () ->
              ("has %s, but was read as STRING because of '%s' at line %d. If that stands for NULL,"
                      + " set nullstr")
                  .formatted(most.plural, stray.text(), stray.file().place(stray.offset()).line()));
    }
    return Category.TEXT;
  }

  private boolean hasBothTruths() {
    return profile.truths.stream().map(Words.Truth::value).distinct().count() == 2;
  }

  private @Nullable Spelling truths() {
    if (profile.truths.contains(Words.Truth.YES) || profile.truths.contains(Words.Truth.NO)) {
      if (!hasBothTruths()) {
        return null;
      }
      converted(first(Category.TRUTH), "was read as BOOL, from words such as '%s'");
    }
    return Spelling.detected(Type.BOOL);
  }

  private @Nullable Spelling numbers(@Nullable Type given) {
    byte mark = mark();
    NumberRange range = mark == ',' ? profile.withComma : profile.withPoint;
    if (given != null) {
      return new Spelling(given, false, mark, true, null, null);
    }
    Type type = range.type();
    boolean footnotes = range.oddSigns == range.count && Type.INT64.equals(type);
    if (range.identifiers || !range.hasFinite() || footnotes) {
      return asText();
    } else if (range.count < profile.values) {
      asText();
      Example other = with(mark == ',' ? Trait.POINT_ONLY : Trait.COMMA_ONLY);
      keptAsText(other, "has both decimal points and decimal commas, as in '%s'", "");
      return null;
    } else if (type == null) {
      asText();
      keptAsText(
          first(Category.NUMBER),
          "has numbers that no type holds exactly",
          "Set types => '%s FLOAT64' to round them");
      return null;
    }
    Example example = first(Category.NUMBER);
    if (SERIAL_DAY.matcher(example.text()).matches() && DATE_NAME.matcher(name).find()) {
      remark(
          example,
          "serial",
          () ->
              ("was read as numbers, but '%s' may be a spreadsheet's date. If so, add its days to"
                      + " DATE '1899-12-30'")
                  .formatted(example.text()));
    }
    if (profile.firstWith.containsKey(Trait.ODD_SIGN)) {
      converted(with(Trait.ODD_SIGN), "was read as numbers, with '%s' as a negative one");
    }
    if (profile.firstWith.containsKey(Trait.GROUPED)) {
      converted(with(Trait.GROUPED), "was read as numbers with thousands separators, as in '%s'");
    } else if (mark == ','
        && context.delimiter() == ','
        && profile.conventions.mark() != ','
        && profile.shownMark() == ',') {
      converted(with(Trait.COMMA_ONLY), "was read as numbers with a decimal comma, as in '%s'");
    }
    return new Spelling(type, true, mark, range.isRounded(), null, null);
  }

  private byte mark() {
    if (profile.conventions.mark() != Spelling.NO_MARK) {
      return profile.conventions.mark();
    } else if (profile.shownMark() != Spelling.NO_MARK) {
      return profile.shownMark();
    }
    Example either = profile.firstWith.get(Trait.EITHER_MARK);
    byte customary = context.delimiter() == ',' ? (byte) '.' : Spelling.NO_MARK;
    if (either == null) {
      return context.mark() != Spelling.NO_MARK ? context.mark() : customary;
    }
    boolean point = either.text().contains(".");
    if (point && context.delimiter() != ';') {
      customary = '.';
    }
    byte mark = context.mark() != Spelling.NO_MARK ? context.mark() : customary;
    if (mark == Spelling.NO_MARK) {
      doubt =
          new Remark(
              either,
              "mark",
              () ->
                  ("'%s' may be a fraction or thousands, and no other value shows which. Set"
                          + " decimal_separator => '%s' for a fraction or '%s' for thousands, or"
                          + " types => '%s STRING'")
                      .formatted(
                          either.text(),
                          point ? "." : ",",
                          point ? "," : ".",
                          Spelling.quoted(name)));
    } else if (point == (mark == ',')) {
      remark(
          either,
          "mark",
          () ->
              "has '%s', which was read as thousands. For a fraction, set decimal_separator => '%s'"
                  .formatted(either.text(), point ? "." : ","));
    }
    return mark;
  }

  private @Nullable Spelling times(@Nullable Type given) {
    Spelling formatted = formatted(given);
    if (formatted != null) {
      return formatted;
    }
    TimeRange times = profile.times;
    Type type = given != null ? given : times.type();
    if (type == null || (given == null && profile.formattedDates + profile.formattedTimes > 0)) {
      keptAsText(
          first(Category.TIME),
          times.tooFine
              ? "has times finer than microseconds"
              : times.isContradictory()
                  ? "has dates with the day first and dates with the month first"
                  : "mixes dates or times of different kinds",
          times.tooFine ? "Set types => '%s TIMESTAMP' or DATETIME to cut them short" : "");
      return null;
    }
    DateOrder order = order();
    if (profile.firstWith.containsKey(Trait.SHORT_YEAR) && given == null) {
      converted(
          with(Trait.SHORT_YEAR), "has years of two digits, as in '%s', read as 1969 to 2068");
    }
    return new Spelling(type, given == null, Spelling.NO_MARK, false, order, null);
  }

  /** A format that the user gave applies to a column that has any value in it. */
  private @Nullable Spelling formatted(@Nullable Type given) {
    Conventions said = profile.conventions;
    boolean date = given == null ? profile.formattedDates > 0 : given.kind() == Kind.DATE;
    long fitting = date ? profile.formattedDates : profile.formattedTimes;
    if (fitting == 0 || Type.TIME.equals(given) || (given == null && fitting < profile.values)) {
      return null;
    }
    Type type = given != null ? given : date ? Type.DATE : said.timeType();
    TimeFormat format = date ? said.dateFormat() : said.timeFormat();
    return new Spelling(type, given == null, Spelling.NO_MARK, false, null, format);
  }

  private @Nullable DateOrder order() {
    TimeRange times = profile.times;
    Set<DateOrder> possible = times.orders();
    if (times.order() != null) {
      return times.order();
    }
    DateOrder shown = context.order();
    if (!times.isAmbiguous()) {
      return possible.isEmpty() || possible.contains(shown) ? shown : null;
    }
    Example example = with(Trait.UNORDERED_DATE);
    boolean agrees = shown != null && possible.contains(shown);
    if (!agrees && !times.onlyDotted) {
      String orders = possible.stream().map(o -> "'" + o + "'").collect(Collectors.joining(" or "));
      doubt =
          new Remark(
              example,
              "order",
              () ->
                  ("the date '%s' is ambiguous: no value shows which number is the day and which"
                          + " the month. Set date_order => %s, or types => '%s STRING'")
                      .formatted(example.text(), orders, Spelling.quoted(name)));
      return null;
    }
    DateOrder order = agrees ? shown : DateOrder.DMY;
    remark(
        example,
        "order",
        () ->
            "has dates such as '%s', which were read as %s, %s. If that is wrong, set date_order"
                .formatted(
                    example.text(),
                    order,
                    agrees ? "like another column's" : "as is usual with dots"));
    return order;
  }

  /** Forgets what was concluded of a column that turns out to be text. */
  private @Nullable Spelling asText() {
    doubt = null;
    remarks.clear();
    return null;
  }

  private void keptAsText(Example example, String why, String advice) {
    remark(
        example,
        "text",
        () ->
            why.replace("%s", example.text())
                + ", so it was read as STRING"
                + (advice.isEmpty() ? "" : ". " + advice.formatted(Spelling.quoted(name))));
  }

  private void converted(Example example, String how) {
    remark(
        example,
        how,
        () ->
            how.formatted(example.text())
                + ". To keep the text, set types => '%s STRING'".formatted(Spelling.quoted(name)));
  }

  private void remark(Example example, String kind, Supplier<String> message) {
    remarks.add(new Remark(example, kind, message));
  }

  private Example first(Category category) {
    return requireNonNull(profile.firstOf.get(category));
  }

  private Example with(Trait trait) {
    return requireNonNull(profile.firstWith.get(trait));
  }
}
