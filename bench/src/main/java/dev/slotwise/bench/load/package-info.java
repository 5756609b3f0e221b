/** Times loading a table from files, into memory and onto disk, beside DuckDB. */
@NullMarked
package dev.slotwise.bench.load;

import org.jspecify.annotations.NullMarked;
