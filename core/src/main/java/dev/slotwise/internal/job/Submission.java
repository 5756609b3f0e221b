package dev.slotwise.internal.job;

import dev.slotwise.internal.explain.StatementFacts;
import dev.slotwise.internal.result.Header;

/**
 * Who asked for a job, and when.
 *
 * @param startNanos the {@link System#nanoTime} before planning
 */
public record Submission(JobOwner owner, StatementFacts facts, long startNanos, Header header) {}
