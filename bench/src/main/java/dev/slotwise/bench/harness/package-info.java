/**
 * What all suites share: options, connections to both engines, and fresh JVMs. Knows no workload.
 */
@NullMarked
package dev.slotwise.bench.harness;

import org.jspecify.annotations.NullMarked;
