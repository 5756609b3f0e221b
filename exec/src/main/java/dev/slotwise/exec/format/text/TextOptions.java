package dev.slotwise.exec.format.text;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.FileOptions;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The options of one call, checked against the names that a format knows. */
public final class TextOptions {
  private final String format;
  private final FileOptions options;

  /** {@code aliases} maps other spellings to the {@code names}. */
  public TextOptions(
      String format, Map<String, Object> given, List<String> names, Map<String, String> aliases) {
    this.format = format;
    this.options = new FileOptions(format, new HashMap<>());
    given.forEach(
        (written, value) -> {
          String name = aliases.getOrDefault(written, written);
          if (options.values().put(name, value) != null) {
            throw bad(name, "is given twice");
          }
        });
    options.allowOnly(names.stream().sorted().toList());
  }

  public String format() {
    return format;
  }

  public @Nullable String text(String name) {
    return get(name, String.class, "a string");
  }

  public @Nullable Boolean flag(String name) {
    return (options.values().get(name) instanceof Long number && (number == 0 || number == 1))
        ? Boolean.valueOf(number == 1)
        : get(name, Boolean.class, "TRUE or FALSE");
  }

  public @Nullable Long count(String name, long least) {
    Long value = get(name, Long.class, "a whole number");
    if (value != null && value < least) {
      throw bad(name, "cannot be " + value);
    }
    return value;
  }

  /** One of an enum's constants, written in any letter case. */
  public <E extends Enum<E>> @Nullable E choice(String name, Class<E> choices) {
    Map<String, E> byWord = new HashMap<>();
    for (E choice : choices.getEnumConstants()) {
      byWord.put(choice.name().toLowerCase(Locale.ROOT), choice);
    }
    return text(name) == null ? null : options.choice(name, byWord, choices.getEnumConstants()[0]);
  }

  /** Names with types, which have been parsed from the option's text. */
  public List<Field> fields(String name) {
    List<?> value = get(name, List.class, "a string such as 'zip STRING, price DECIMAL(10,2)'");
    List<Field> fields = value == null ? List.of() : value.stream().map(Field.class::cast).toList();
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (Field field : fields) {
      if (!names.add(field.name())) {
        throw bad(name, "names '" + field.name() + "' twice");
      }
    }
    return fields;
  }

  /** Whether a file's name has one of some endings, perhaps before that of its compression. */
  public static boolean endsIn(Path file, String endings) {
    return file.toString().matches("(?is).*\\.(" + endings + ")(\\.(gz|gzip|zst|zstd))?");
  }

  /** The types that {@code columns} or {@code types} gives, by name in any letter case. */
  public Map<String, Type> givenTypes() {
    Map<String, Type> types = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    fields("columns").forEach(field -> types.put(field.name(), field.type()));
    fields("types").forEach(field -> types.put(field.name(), field.type()));
    return types;
  }

  /** Refuses a name in {@code types} that is not one of the columns. */
  public void checkTypesAreAmong(Collection<String> columns, Path file) {
    for (Field field : fields("types")) {
      if (columns.stream().noneMatch(field.name()::equalsIgnoreCase)) {
        throw bad(
            "types",
            "names '%s', but the columns of '%s' are %s"
                .formatted(field.name(), file, String.join(", ", columns)));
      }
    }
  }

  public QueryException bad(String name, String complaint) {
    return new QueryException(
        SqlState.BAD_ARGUMENT, "The option %s of %s %s".formatted(name, format, complaint));
  }

  private <T> @Nullable T get(String name, Class<T> type, String expected) {
    Object value = options.values().get(name);
    if (value != null && !type.isInstance(value)) {
      throw options.wrong(name, expected);
    }
    return type.cast(value);
  }
}
