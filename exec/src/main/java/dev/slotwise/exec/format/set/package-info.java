/**
 * Joins files of any one format into a table. Columns are matched by name and widened, and a file's
 * path adds its key=value folders and its name as columns.
 */
@NullMarked
package dev.slotwise.exec.format.set;

import org.jspecify.annotations.NullMarked;
