package dev.slotwise.internal.cache;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import java.lang.reflect.RecordComponent;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Tells whether a plan gives the same rows whenever it runs on the same inputs. */
final class Repeatability {
  private Repeatability() {}

  /**
   * A plan is records and lists all the way down. Walking it by reflection finds the expressions of
   * every kind of step, so that a new kind cannot be forgotten and be answered from the cache.
   */
  static boolean holdsFor(@Nullable Object part) {
    if (part instanceof Expr expr) {
      return !Functions.isVolatile(expr) && !readsClock(expr);
    }
    if (part instanceof Collection<?> items) {
      return items.stream().allMatch(Repeatability::holdsFor);
    }
    if (part instanceof Record) {
      for (RecordComponent component : part.getClass().getRecordComponents()) {
        try {
          if (!holdsFor(component.getAccessor().invoke(part))) {
            return false;
          }
        } catch (ReflectiveOperationException hidden) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean readsClock(Expr expr) {
    return (expr instanceof Expr.Call call && call.name().startsWith("CURRENT_"))
        || Exprs.arguments(expr).stream().anyMatch(Repeatability::readsClock);
  }
}
