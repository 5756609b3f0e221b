package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.spelling.Spelling;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How one column is read.
 *
 * @param trims whether spaces around text that is not quoted are dropped
 * @param nullWords the packed words that are NULL in text, unless they are quoted
 * @param refusal makes the error for reading the column, given its description; mostly null
 */
record CsvColumn(
    String name,
    Spelling spelling,
    boolean trims,
    List<Long> nullWords,
    @Nullable Function<String, QueryException> refusal) {

  Type type() {
    return spelling.type();
  }

  boolean isNullWord(long word) {
    for (int i = 0; i < nullWords.size(); i++) {
      if (nullWords.get(i) == word) {
        return true;
      }
    }
    return false;
  }

  /** How errors name the column at a position. */
  String describe(int position) {
    return (position + 1) + " (" + name + ")";
  }
}
