/**
 * Runs one task of a stage with the engine's own operators, from blocks of rows to blocks of rows.
 * Knows nothing of Spark, and also runs on the driver.
 */
@NullMarked
package dev.slotwise.spark.task;

import org.jspecify.annotations.NullMarked;
