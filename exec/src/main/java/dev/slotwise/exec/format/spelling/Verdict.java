package dev.slotwise.exec.format.spelling;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.spelling.Profile.Example;
import dev.slotwise.exec.format.spelling.Profile.Trait;
import dev.slotwise.exec.format.text.Warnings;
import dev.slotwise.exec.type.Type;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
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

  private final Profile profile;
  private final Remarks remarks;
  private final Spelling spelling;

  /** {@code given} is the type that the user gave, if any. */
  public Verdict(String name, Profile profile, @Nullable Type given, Context context) {
    this.remarks = new Remarks(name);
    this.profile = profile;
    Category category = given == null ? detectCategory() : categoryOf(given);
    Spelling found =
        switch (category) {
          case NUMBER -> new NumberRules(profile, context, remarks).decide(given);
          case TIME -> new TimeRules(profile, context, remarks).decide(given);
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
    return remarks.hasDoubt();
  }

  /** Whether more of this column's values could settle a doubt, its own or another's. */
  public boolean mayTell() {
    return isDoubtful() || profile.has(Trait.UNORDERED_DATE) || profile.has(Trait.EITHER_MARK);
  }

  /** Makes the error for reading the column, given how to describe it; or is null. */
  public @Nullable Function<String, QueryException> refusal() {
    return remarks.refusal();
  }

  public void report(Warnings warnings) {
    remarks.report(warnings);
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
      remarks.keptAsText(
          profile.first(most),
          "has currency signs, as in '%s'",
          "Set types => '%s NUMERIC' to drop them");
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
      remarks.add(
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
      remarks.converted(profile.first(Category.TRUTH), "was read as BOOL, from words such as '%s'");
    }
    return Spelling.detected(Type.BOOL);
  }
}
