package dev.slotwise.exec.format.parquet.write;

import dev.slotwise.exec.type.Type;
import java.util.List;

/**
 * A column as it is stored.
 *
 * @param column the position of the top-level column that holds it
 * @param steps the way from that column to it: a field's position, or {@link #ELEMENT}
 */
record Leaf(
    int column,
    List<String> path,
    List<Integer> steps,
    Type type,
    org.apache.parquet.format.Type physical,
    int maxDefinition,
    int maxRepetition) {
  static final int ELEMENT = -1;
}
