/** Carries tasks, their rows and their reports through Spark's scheduler and shuffle. */
@NullMarked
package dev.slotwise.spark.wire;

import org.jspecify.annotations.NullMarked;
