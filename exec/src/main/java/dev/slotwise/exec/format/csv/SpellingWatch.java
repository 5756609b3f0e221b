package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Type;
import org.jspecify.annotations.Nullable;

/** Notices a column whose values are all numbers, or all dates, some in a {@link LocalSpelling}. */
final class SpellingWatch {
  private final String name;
  private final String place;
  private @Nullable QueryException number;
  private @Nullable QueryException date;
  private @Nullable QueryException point;
  private boolean allNumbers = true;
  private boolean allDates = true;
  private boolean pointsMayGroup;

  SpellingWatch(int column, String name, Delimiter delimiter) {
    this.name = name;
    this.place = (column + 1) + " (" + name + ")";
    this.pointsMayGroup = delimiter.symbol() == ';';
  }

  void add(Cells cells, Records records, int field) {
    if ((!allNumbers && !allDates) || cells.isNull(field, false)) {
      return;
    }
    boolean plainNumber = allNumbers && cells.parse(field, Type.FLOAT64, false);
    if (plainNumber && (!pointsMayGroup || cells.parse(field, Type.INT64, false))) {
      allDates = false;
      return;
    } else if (allDates && cells.parse(field, Type.DATETIME, false)) {
      allNumbers = false;
      return;
    }
    String text = records.text(field, LocalSpelling.LONGEST).strip();
    allNumbers &= plainNumber || LocalSpelling.NUMBER.matches(text);
    allDates &= LocalSpelling.DATE.matches(text);
    pointsMayGroup &= LocalSpelling.POINT.matches(text);
    if (pointsMayGroup && point == null) {
      point = refusal(LocalSpelling.POINT, records, field, text);
    } else if (allNumbers && !plainNumber && number == null) {
      number = refusal(LocalSpelling.NUMBER, records, field, text);
    } else if (allDates && date == null) {
      date = refusal(LocalSpelling.DATE, records, field, text);
    }
  }

  private QueryException refusal(LocalSpelling spelling, Records records, int field, String text) {
    return records.error(SqlState.UNSUPPORTED, field, place, spelling.explain(text, name));
  }

  /** Why the column must not be read as its detected type, or null if it may be. */
  @Nullable String refusal() {
    QueryException found = allDates ? date : !allNumbers ? null : pointsMayGroup ? point : number;
    return found == null ? null : found.getMessage();
  }
}
