package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * All that is needed to read some files, whether it was given or detected.
 *
 * @param guessed the columns whose types were detected
 * @param refusals the message for each column that cannot be read until its type is given
 */
record Layout(
    List<Body> bodies,
    Delimiter delimiter,
    String nullString,
    List<Field> fields,
    Set<Integer> guessed,
    Map<Integer, String> refusals,
    TableStatistics statistics) {

  /** The rows of a file, which run from {@code start} to its end. */
  record Body(DataFile file, long start) {}
}
