/** The HTML report of a job: one file with no script and no outside resource. */
@NullMarked
package dev.slotwise.internal.report;

import org.jspecify.annotations.NullMarked;
