/** Queries that need far more memory than they get, each in a JVM of its own. */
@NullMarked
package dev.slotwise.bench.spill;

import org.jspecify.annotations.NullMarked;
