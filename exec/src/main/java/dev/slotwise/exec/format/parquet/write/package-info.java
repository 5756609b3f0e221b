/**
 * Writes Parquet. Each worker encodes batches straight into pages, keeps the compressed pages of
 * one row group, and adds them to the file as one block.
 */
@NullMarked
package dev.slotwise.exec.format.parquet.write;

import org.jspecify.annotations.NullMarked;
