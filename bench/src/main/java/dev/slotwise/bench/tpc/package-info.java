/** What the TPC-H and TPC-DS suites share: running both engines in rounds, and the report. */
@NullMarked
package dev.slotwise.bench.tpc;

import org.jspecify.annotations.NullMarked;
