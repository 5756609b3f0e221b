/**
 * What the executor needs of a table or a file: its columns, its statistics, a way to read it in
 * pieces and a way to write one. Stores and file formats implement these.
 */
@NullMarked
package dev.slotwise.exec.table;

import org.jspecify.annotations.NullMarked;
