/** The fixed cost of a statement: small queries beside DuckDB, and starting the command line. */
@NullMarked
package dev.slotwise.bench.latency;

import org.jspecify.annotations.NullMarked;
