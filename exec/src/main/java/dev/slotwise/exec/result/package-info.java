/**
 * Rows on their way to the caller. A slot writes each page once, into one block, in the layout that
 * Arrow libraries exchange. A reader of batches is lent that block, and a reader of rows copies it
 * to the heap whole.
 */
@NullMarked
package dev.slotwise.exec.result;

import org.jspecify.annotations.NullMarked;
