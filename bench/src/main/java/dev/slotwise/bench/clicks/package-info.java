/** A workload over one wide, skewed table with NULLs: groups, strings, top-N, windows and sorts. */
@NullMarked
package dev.slotwise.bench.clicks;

import org.jspecify.annotations.NullMarked;
