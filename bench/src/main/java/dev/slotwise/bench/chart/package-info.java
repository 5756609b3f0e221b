/** Draws the reports of the query suites as one picture. */
@NullMarked
package dev.slotwise.bench.chart;

import org.jspecify.annotations.NullMarked;
