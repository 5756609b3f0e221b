package dev.slotwise.exec.format.spelling;

import dev.slotwise.exec.calendar.TimeFormat;
import dev.slotwise.exec.format.spelling.Profile.Example;
import dev.slotwise.exec.format.spelling.Profile.Trait;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Decides the type and the order of a column of dates or times. */
final class TimeRules {
  private final Profile profile;
  private final Verdict.Context context;
  private final Remarks remarks;

  TimeRules(Profile profile, Verdict.Context context, Remarks remarks) {
    this.profile = profile;
    this.context = context;
    this.remarks = remarks;
  }

  /** Returns null if no type was given and the column must stay text. */
  @Nullable Spelling decide(@Nullable Type given) {
    Spelling formatted = formatted(given);
    if (formatted != null) {
      return formatted;
    }
    TimeRange times = profile.times;
    Type type = given != null ? given : times.type();
    if (type == null || (given == null && profile.formattedDates + profile.formattedTimes > 0)) {
      remarks.keptAsText(
          profile.first(Category.TIME),
          times.tooFine
              ? "has times finer than microseconds"
              : times.isContradictory()
                  ? "has dates with the day first and dates with the month first"
                  : "mixes dates or times of different kinds",
          times.tooFine ? "Set types => '%s TIMESTAMP' or DATETIME to cut them short" : "");
      return null;
    }
    DateOrder order = order();
    if (profile.has(Trait.SHORT_YEAR) && given == null) {
      remarks.converted(
          profile.with(Trait.SHORT_YEAR),
          "has years of two digits, as in '%s', read as 1969 to 2068");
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
    Example example = profile.with(Trait.UNORDERED_DATE);
    boolean agrees = shown != null && possible.contains(shown);
    if (!agrees && !times.onlyDotted) {
      String orders = possible.stream().map(o -> "'" + o + "'").collect(Collectors.joining(" or "));
      remarks.doubt(
          example,
          () ->
              ("the date '%s' is ambiguous: no value shows which number is the day and which"
                      + " the month. Set date_order => %s, or types => '%s STRING'")
                  .formatted(example.text(), orders, remarks.quotedName()));
      return null;
    }
    DateOrder order = agrees ? shown : DateOrder.DMY;
    remarks.add(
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
}
