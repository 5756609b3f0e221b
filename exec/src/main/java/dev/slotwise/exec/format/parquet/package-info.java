/**
 * Reads Parquet columns into vectors. The decoders work on raw addresses, so each checks every
 * length, offset and code that comes from the file before following it. They may read, but never
 * use, up to a block's padding past the end of a page.
 */
@NullMarked
package dev.slotwise.exec.format.parquet;

import org.jspecify.annotations.NullMarked;
