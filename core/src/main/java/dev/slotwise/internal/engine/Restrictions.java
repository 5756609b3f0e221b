package dev.slotwise.internal.engine;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.internal.setting.Definition;
import dev.slotwise.internal.setting.Settings;
import java.time.Duration;
import java.util.Set;

/** Which settings a restricted session may change. One that is not named here is fixed. */
final class Restrictions {
  private static final Set<Definition<?>> FREE =
      Set.of(Definition.DIALECT, Definition.TIME_ZONE, Definition.USE_QUERY_CACHE);

  private Restrictions() {}

  /** {@code granted} is what the session had when it became restricted. */
  static void checkSet(Settings granted, Definition<?> setting, String value) {
    if (FREE.contains(setting)) {
      return;
    }
    // The value is not even read, since that of a path could tell what exists.
    if (setting.scope() != Definition.Scope.SESSION) {
      throw refusal("change the engine's setting " + setting.name());
    }
    Settings wanted = granted.with(setting.name(), value);
    if (setting.equals(Definition.QUERY_TIMEOUT)
        || setting.equals(Definition.MAXIMUM_BYTES_BILLED)) {
      if (limit(wanted.get(setting)) > limit(granted.get(setting))) {
        throw refusal("raise %s above %s".formatted(setting.name(), granted.text(setting)));
      }
    } else if (!wanted.get(setting).equals(granted.get(setting))
        && !(setting.equals(Definition.READ_ONLY) && wanted.get(Definition.READ_ONLY))) {
      throw refusal("change the setting " + setting.name());
    }
  }

  /** A restricted session that joins an engine may repeat its settings, and no more. */
  static void checkJoin(Settings engine, Definition<?> setting, String value) {
    if (!engine.with(setting.name(), value).get(setting).equals(engine.get(setting))) {
      throw refusal(
          "change the engine's setting %s. Give it when the engine opens"
              .formatted(setting.name()));
    }
  }

  static QueryException refusal(String act) {
    return new QueryException(SqlState.NOT_PERMITTED, "A restricted connection cannot " + act);
  }

  private static long limit(Object value) {
    if (value instanceof Duration time) {
      return time.isZero() ? Long.MAX_VALUE : time.toNanos();
    }
    return (Long) value;
  }
}
