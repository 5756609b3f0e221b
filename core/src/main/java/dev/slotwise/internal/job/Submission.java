package dev.slotwise.internal.job;

import dev.slotwise.internal.explain.StatementFacts;
import dev.slotwise.internal.result.Header;
import java.util.List;
import java.util.function.Supplier;

/**
 * Who asked for a job, and when.
 *
 * @param startNanos the {@link System#nanoTime} before planning
 * @param warnings gives those that are known by now
 */
public record Submission(
    JobOwner owner,
    StatementFacts facts,
    long startNanos,
    Header header,
    Supplier<List<String>> warnings) {}
