/**
 * Runs many small queries and open-close cycles through JDBC, and watches what the process holds.
 */
@NullMarked
package dev.slotwise.bench.leaks;

import org.jspecify.annotations.NullMarked;
