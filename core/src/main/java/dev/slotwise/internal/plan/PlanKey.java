package dev.slotwise.internal.plan;

import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.text.Dialect;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a plan depends on besides the catalog.
 *
 * @param hints one for each parameter; null where its value does not give a type
 */
public record PlanKey(String sql, Dialect dialect, List<@Nullable Type> hints) {}
