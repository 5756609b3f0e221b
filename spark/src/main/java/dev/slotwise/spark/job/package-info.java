/**
 * The driver's side of a job: it divides each stage into tasks by the measured sizes of its inputs,
 * and takes their reports and the result.
 */
@NullMarked
package dev.slotwise.spark.job;

import org.jspecify.annotations.NullMarked;
