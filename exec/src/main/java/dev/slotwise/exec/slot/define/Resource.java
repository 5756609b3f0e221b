package dev.slotwise.exec.slot.define;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Something that a CREATE statement defines about the slots. Names are in lower case. */
public sealed interface Resource permits Commitment, Reservation, Assignment, Warehouse {
  /** The word after CREATE. */
  enum Kind {
    CAPACITY,
    RESERVATION,
    ASSIGNMENT,
    WAREHOUSE;

    /** The word as a sentence has it. */
    public String noun() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  Kind kind();

  /** Unique within its kind. An assignment's is {@code reservation.id}. */
  String name();

  /** Every option, in the order that {@link #ddl} gives them. */
  List<Map.Entry<String, Object>> options();

  /** The statement that would create it as it is now, in the standard dialect. */
  default String ddl() {
    return options().stream()
        .map(option -> option.getKey() + " = " + literal(option.getValue()))
        .collect(Collectors.joining(", ", "CREATE " + kind() + " `" + name() + "` OPTIONS (", ")"));
  }

  private static String literal(Object value) {
    return value instanceof Integer || value instanceof Boolean
        ? value.toString()
        : "'" + value.toString().replace("'", "''") + "'";
  }
}
