package dev.slotwise.exec.format.arrow;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.ColumnNames;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An Arrow field, with the SQL type that it is read as.
 *
 * @param width the bytes of a value or an offset; of a fixed-size list, its length
 * @param unit of a time or a duration, the nanoseconds in one unit
 * @param coding how values are numbered, if the field's arrays hold indexes into a dictionary
 * @param refusal what keeps it, or a field inside it, from being read, if anything does
 */
public record ArrowField(
    String name,
    Type type,
    Layout layout,
    int width,
    long unit,
    List<ArrowField> children,
    @Nullable Coding coding,
    @Nullable String refusal) {

  /** A dictionary's id, and the integers that index it. */
  public record Coding(long id, ArrowField indexes) {}

  /** Top-level fields as columns. */
  public static List<Field> columns(List<ArrowField> fields) {
    List<String> names = ColumnNames.distinct(fields.stream().map(ArrowField::name).toList());
    return IntStream.range(0, names.size())
        .mapToObj(i -> new Field(names.get(i), fields.get(i).type, true))
        .toList();
  }

  /** The field as its arrays store it, which for a dictionary is the indexes. */
  ArrowField stored() {
    return coding == null ? this : coding.indexes;
  }

  /** The field of a dictionary's entries. */
  ArrowField entries() {
    return new ArrowField(name, type, layout, width, unit, children, null, refusal);
  }

  public void requireReadable() {
    if (refusal != null) {
      throw new FileFault(
          SqlState.UNSUPPORTED, refusal + " is not supported. Select the other columns by name");
    }
  }
}
