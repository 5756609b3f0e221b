/** One project's queries beside twenty heavy ones of another, on Slotwise and on DuckDB. */
@NullMarked
package dev.slotwise.bench.fairness;

import org.jspecify.annotations.NullMarked;
