/** The data and the suite for TPC-DS. */
@NullMarked
package dev.slotwise.bench.tpcds;

import org.jspecify.annotations.NullMarked;
