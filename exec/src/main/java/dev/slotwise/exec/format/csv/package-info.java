/**
 * Reads and writes delimited text. {@code Dialect} and {@code Splitter} alone know the syntax, and
 * {@code Sniffer} gathers every guess, each of which an option overrides.
 */
@NullMarked
package dev.slotwise.exec.format.csv;

import org.jspecify.annotations.NullMarked;
