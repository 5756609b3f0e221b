/**
 * A result's pages as a program reads them: by column name, as Java classes or as Arrow batches.
 */
@NullMarked
package dev.slotwise.internal.result;

import org.jspecify.annotations.NullMarked;
