/** Seeded random queries on random tables, whose answers are compared with DuckDB's. */
@NullMarked
package dev.slotwise.bench.random;

import org.jspecify.annotations.NullMarked;
