package dev.slotwise.spark.wire;

import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.table.Portable;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one task of a stage reads.
 *
 * @param source the stage's own, or a part of its series
 * @param share its part of a table in storage
 * @param intakes by the id of their shuffle
 */
public record Assignment(
    Source source, Portable.@Nullable Share share, Map<Integer, Intake> intakes)
    implements Serializable {}
