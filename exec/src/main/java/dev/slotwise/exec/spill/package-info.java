/**
 * Temporary files and the encoding of rows in them. It decides neither what to spill nor when, and
 * touches nothing on disk outside directories that an engine made.
 */
@NullMarked
package dev.slotwise.exec.spill;

import org.jspecify.annotations.NullMarked;
