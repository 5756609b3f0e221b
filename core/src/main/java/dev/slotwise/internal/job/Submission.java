package dev.slotwise.internal.job;

import dev.slotwise.internal.result.Header;
import java.time.Duration;

/**
 * Who asked for a job, and when.
 *
 * @param startNanos the {@link System#nanoTime} before planning
 * @param timeout counted from that time; zero for none
 */
public record Submission(JobOwner owner, long startNanos, Duration timeout, Header header) {}
