/** Finds the files that a path or glob names, and opens them as a table of the right format. */
@NullMarked
package dev.slotwise.exec.format;

import org.jspecify.annotations.NullMarked;
