package dev.slotwise.internal.result;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.result.Page;
import dev.slotwise.exec.type.Field;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The columns of a result, and the zone in which its timestamps are shown. */
public final class Header {
  private final List<Field> fields;
  private final ZoneId zone;
  private final Map<String, Integer> positions = new ConcurrentHashMap<>();

  private final Map<Class<?>, RowMapping> mappings = new ConcurrentHashMap<>();

  /** Makes an object of a row. */
  public interface RowMapping {
    @Nullable Object apply(Page page, int row);
  }

  public Header(List<Field> fields, ZoneId zone) {
    this.fields = fields;
    this.zone = zone;
  }

  public List<Field> fields() {
    return fields;
  }

  public ZoneId zone() {
    return zone;
  }

  /** The first column of that name, in any letter case. */
  public int indexOf(String name) {
    Integer known = positions.get(name);
    return known != null ? known : positions.computeIfAbsent(name, this::search);
  }

  /** How a row becomes a record, or how its one column becomes a value of any other class. */
  public RowMapping mapping(Class<?> type) {
    return mappings.computeIfAbsent(type, this::newMapping);
  }

  public JavaValues.Conversion conversion(int column, Class<?> type) {
    return JavaValues.of(fields.get(column).type(), type, "Column " + fields.get(column).name());
  }

  private RowMapping newMapping(Class<?> type) {
    if (type.isRecord()) {
      RecordMaker maker = new RecordMaker(fields, type, "Column ");
      return (page, row) -> maker.from(column -> page.column(column).value(row));
    }
    if (fields.size() != 1) {
      throw new QueryException(
          SqlState.TYPE_MISMATCH,
          "A row of %d columns can be read as a record, which %s is not"
              .formatted(fields.size(), type.getName()));
    }
    JavaValues.Conversion conversion = conversion(0, type);
    return (page, row) -> conversion.apply(page.column(0).value(row));
  }

  private int search(String name) {
    for (int i = 0; i < fields.size(); i++) {
      if (fields.get(i).name().equalsIgnoreCase(name)) {
        return i;
      }
    }
    throw new QueryException(
        SqlState.UNKNOWN_COLUMN,
        "The result has no column '%s'. It has %s."
            .formatted(name, fields.stream().map(Field::name).collect(Collectors.joining(", "))));
  }
}
