package dev.slotwise.internal.setting;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** An immutable set of checked values. A setting that was not given has its default. */
public final class Settings {
  public static final Settings DEFAULTS = new Settings(Map.of());

  private record Value(String text, Object parsed) {}

  private final Map<String, Value> values;

  private Settings(Map<String, Value> values) {
    this.values = values;
  }

  public Settings with(String name, String text) {
    Definition<?> definition = Definition.named(name);
    Map<String, Value> changed = new HashMap<>(values);
    changed.put(definition.name(), new Value(text.strip(), definition.parse(text.strip())));
    return new Settings(changed);
  }

  /** The same settings with every default worked out, so that none moves with the machine. */
  public Settings resolved() {
    Settings resolved = this;
    for (Definition<?> definition : Definition.ALL) {
      resolved = resolved.with(definition.name(), resolved.text(definition));
    }
    return resolved;
  }

  @SuppressWarnings("unchecked") // A value is only ever made by its own definition's parser.
  public <T> T get(Definition<T> definition) {
    Value value = values.get(definition.name());
    return value == null ? definition.parse(text(definition)) : (T) value.parsed();
  }

  /** Whether a value was given. */
  public boolean has(Definition<?> definition) {
    return values.containsKey(definition.name());
  }

  public String text(Definition<?> definition) {
    Value value = values.get(definition.name());
    return value == null ? definition.fallback().apply(this) : value.text();
  }

  /** The values that were given for Spark. */
  public Map<String, String> forSpark() {
    Map<String, String> given = new TreeMap<>();
    values.forEach((name, value) -> given.put(name, value.text()));
    given.keySet().removeIf(name -> !name.startsWith(Definition.SPARK_PREFIX));
    return given;
  }
}
