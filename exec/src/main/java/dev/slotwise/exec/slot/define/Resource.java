package dev.slotwise.exec.slot.define;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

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

  /** Makes one from the text of its options, whether or not the engine has the slots for it. */
  static Resource of(Kind kind, String name, Map<String, @Nullable String> options) {
    return Options.read(kind, name, options);
  }

  Kind kind();

  /** Unique within its kind. An assignment's is {@code reservation.id}. */
  String name();

  /** Every option, in the order that {@link #ddl} gives them. */
  List<Map.Entry<String, Object>> options();

  /** The options in a new map, as {@link #of} takes them. */
  default Map<String, @Nullable String> optionTexts() {
    Map<String, @Nullable String> texts = new LinkedHashMap<>();
    options().forEach(each -> texts.put(each.getKey(), each.getValue().toString()));
    return texts;
  }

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
