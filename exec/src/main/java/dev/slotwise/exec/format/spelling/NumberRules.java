package dev.slotwise.exec.format.spelling;

import dev.slotwise.exec.format.spelling.Profile.Example;
import dev.slotwise.exec.format.spelling.Profile.Trait;
import dev.slotwise.exec.type.Type;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides the type and the decimal mark of a column of numbers. */
final class NumberRules {
  /** A spreadsheet's number for a day from 1982 to 2036. */
  private static final Pattern SERIAL_DAY = Pattern.compile("[34]\\d{4}([.,]\\d+)?");

  private static final Pattern DATE_NAME =
      Pattern.compile("(?i)(^|[ _])(date|datum|day|at|on)$|^date[ _]");

  private final Profile profile;
  private final Verdict.Context context;
  private final Remarks remarks;

  NumberRules(Profile profile, Verdict.Context context, Remarks remarks) {
    this.profile = profile;
    this.context = context;
    this.remarks = remarks;
  }

  /** Returns null if no type was given and the column must stay text. */
  @Nullable Spelling decide(@Nullable Type given) {
    byte mark = mark();
    NumberRange range = mark == ',' ? profile.withComma : profile.withPoint;
    if (given != null) {
      return new Spelling(given, false, mark, true, null, null);
    }
    Type type = range.type();
    boolean footnotes = range.oddSigns == range.count && Type.INT64.equals(type);
    if (range.identifiers || !range.hasFinite() || footnotes) {
      remarks.clear();
      return null;
    } else if (range.count < profile.values) {
      remarks.clear();
      Example other = profile.with(mark == ',' ? Trait.POINT_ONLY : Trait.COMMA_ONLY);
      remarks.keptAsText(other, "has both decimal points and decimal commas, as in '%s'", "");
      return null;
    } else if (type == null) {
      remarks.clear();
      remarks.keptAsText(
          profile.first(Category.NUMBER),
          "has numbers that no type holds exactly",
          "Set types => '%s FLOAT64' to round them");
      return null;
    }
    Example example = profile.first(Category.NUMBER);
    if (SERIAL_DAY.matcher(example.text()).matches() && DATE_NAME.matcher(remarks.name).find()) {
      remarks.add(
          example,
          "serial",
          () ->
              ("was read as numbers, but '%s' may be a spreadsheet's date. If so, add its days to"
                      + " DATE '1899-12-30'")
                  .formatted(example.text()));
    }
    if (profile.has(Trait.ODD_SIGN)) {
      remarks.converted(
          profile.with(Trait.ODD_SIGN), "was read as numbers, with '%s' as a negative one");
    }
    if (profile.has(Trait.GROUPED)) {
      remarks.converted(
          profile.with(Trait.GROUPED), "was read as numbers with thousands separators, as in '%s'");
    } else if (mark == ','
        && context.delimiter() == ','
        && profile.conventions.mark() != ','
        && profile.shownMark() == ',') {
      remarks.converted(
          profile.with(Trait.COMMA_ONLY), "was read as numbers with a decimal comma, as in '%s'");
    }
    return new Spelling(type, true, mark, range.isRounded(), null, null);
  }

  private byte mark() {
    if (profile.conventions.mark() != Spelling.NO_MARK) {
      return profile.conventions.mark();
    } else if (profile.shownMark() != Spelling.NO_MARK) {
      return profile.shownMark();
    }
    byte customary = context.delimiter() == ',' ? (byte) '.' : Spelling.NO_MARK;
    if (!profile.has(Trait.EITHER_MARK)) {
      return context.mark() != Spelling.NO_MARK ? context.mark() : customary;
    }
    boolean point = !profile.has(Trait.EITHER_WITH_COMMA);
    Example either = profile.with(point ? Trait.EITHER_MARK : Trait.EITHER_WITH_COMMA);
    if (point && context.delimiter() != ';') {
      customary = '.';
    }
    byte mark = context.mark() != Spelling.NO_MARK ? context.mark() : customary;
    if (mark == Spelling.NO_MARK) {
      remarks.doubt(
          either,
          () ->
              ("'%s' may be a fraction or thousands, and no other value shows which. Set"
                      + " decimal_separator => '%s' for a fraction or '%s' for thousands, or"
                      + " types => '%s STRING'")
                  .formatted(
                      either.text(), point ? "." : ",", point ? "," : ".", remarks.quotedName()));
    } else if (point == (mark == ',') || (point && mark != customary)) {
      String meaning = point == (mark == ',') ? "thousands" : "a fraction";
      remarks.add(
          either,
          "mark",
          () ->
              "has '%s', which was read as %s. If that is wrong, set decimal_separator => '%s'"
                  .formatted(either.text(), meaning, mark == ',' ? "." : ","));
    }
    return mark;
  }
}
