/**
 * The ways in which people write numbers, times, booleans and missing values. A {@code Profile}
 * collects the evidence of a column, and a {@code ValueParser} reads by the resulting {@code
 * Spelling}. Both use the same readers, so what was sampled always parses.
 */
@NullMarked
package dev.slotwise.exec.format.spelling;

import org.jspecify.annotations.NullMarked;
