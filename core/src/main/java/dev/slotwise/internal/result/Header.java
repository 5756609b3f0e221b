package dev.slotwise.internal.result;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Field;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** The columns of a result, and the zone in which its timestamps are shown. */
public final class Header {
  private final List<Field> fields;
  private final ZoneId zone;
  private final Map<String, Integer> positions = new ConcurrentHashMap<>();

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
