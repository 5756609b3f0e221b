/**
 * Reads delimited text into vectors. {@code Records} alone knows the syntax, {@code Cells} the
 * spellings of values, and {@code Sniffer} makes every guess, each of which an option overrides.
 */
@NullMarked
package dev.slotwise.exec.format.csv;

import org.jspecify.annotations.NullMarked;
