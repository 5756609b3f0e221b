/** Queries, their results, and whether two results agree. Knows no workload and no engine. */
@NullMarked
package dev.slotwise.bench.answer;

import org.jspecify.annotations.NullMarked;
