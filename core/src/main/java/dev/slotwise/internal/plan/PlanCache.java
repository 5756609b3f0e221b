package dev.slotwise.internal.plan;

import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Lookup;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The plans that were used last, bounded in number and in the length of their texts. */
public final class PlanCache {
  static final int MOST_PLANS = 512;

  /** The length of a text stands in for the size of its plan. */
  static final int MOST_CHARACTERS = 1 << 20;

  private final Map<PlanKey, Plan> plans = new LinkedHashMap<>(16, 0.75f, true);
  private long characters;

  /** The plan that was kept for a key. The caller checks that it still holds. */
  public synchronized @Nullable Plan get(PlanKey key) {
    return plans.get(key);
  }

  public synchronized void put(Plan plan) {
    int length = plan.key().sql().length();
    if (plan.cut() == null || length > MOST_CHARACTERS / 8) {
      return;
    }
    if (plans.put(plan.key(), plan) == null) {
      characters += length;
    }
    Iterator<PlanKey> eldest = plans.keySet().iterator();
    while (plans.size() > MOST_PLANS || characters > MOST_CHARACTERS) {
      characters -= eldest.next().sql().length();
      eldest.remove();
    }
  }

  /**
   * Drops the plans that rest on a snapshot or a view that is gone, and so can never hold again.
   */
  public synchronized void evict(Catalog.Entry gone) {
    for (Iterator<Plan> kept = plans.values().iterator(); kept.hasNext(); ) {
      Plan plan = kept.next();
      if (restsOn(plan, gone)) {
        characters -= plan.key().sql().length();
        kept.remove();
      }
    }
  }

  public synchronized int size() {
    return plans.size();
  }

  private static boolean restsOn(Plan plan, Catalog.Entry entry) {
    for (Lookup lookup : plan.lookups()) {
      if (lookup instanceof Lookup.Named named && named.entry().equals(entry)) {
        return true;
      }
    }
    return false;
  }
}
