package dev.slotwise;

import dev.slotwise.internal.setting.Definition;
import java.util.List;

/** Describes a name that the builder, a JDBC URL, {@code --set} and {@code SET} accept. */
public final class Setting {
  private final Definition<?> definition;

  private Setting(Definition<?> definition) {
    this.definition = definition;
  }

  /** Every setting. */
  public static List<Setting> all() {
    return Definition.ALL.stream().map(Setting::new).toList();
  }

  /** The name, in lower case. */
  public String name() {
    return definition.name();
  }

  /** What the setting does. */
  public String description() {
    return definition.description();
  }

  /** Whether each session has a value of its own, as opposed to one for the whole engine. */
  public boolean isPerSession() {
    return definition.scope() == Definition.Scope.SESSION;
  }

  @Override
  public String toString() {
    return name();
  }
}
