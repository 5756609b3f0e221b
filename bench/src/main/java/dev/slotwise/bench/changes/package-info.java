/** Seeded sequences of DML, ALTER and transactions, run on a database folder and on DuckDB. */
@NullMarked
package dev.slotwise.bench.changes;

import org.jspecify.annotations.NullMarked;
