/**
 * Prints and reads dates and times by a user's format. Both notations, the one of {@code %} and the
 * one of CAST, compile to the same elements.
 */
@NullMarked
package dev.slotwise.exec.calendar;

import org.jspecify.annotations.NullMarked;
