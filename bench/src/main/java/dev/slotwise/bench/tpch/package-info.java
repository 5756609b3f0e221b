/** TPC-H: its data, its queries, and their timing beside DuckDB. */
@NullMarked
package dev.slotwise.bench.tpch;

import org.jspecify.annotations.NullMarked;
