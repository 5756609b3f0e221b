/** What a job has measured, as immutable snapshots. */
@NullMarked
package dev.slotwise.exec.stats;

import org.jspecify.annotations.NullMarked;
