/**
 * Matches the common kinds of regular expression on raw bytes, several times as fast as RE2/J and
 * also in linear time. RE2/J checks every pattern first, and runs those that are left.
 */
@NullMarked
package dev.slotwise.exec.regex;

import org.jspecify.annotations.NullMarked;
