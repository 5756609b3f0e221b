/**
 * Hash aggregation: partial in each worker, then merged partition by partition. States are ordinary
 * columns, so they travel and spill as any rows do.
 */
@NullMarked
package dev.slotwise.exec.operator.aggregate;

import org.jspecify.annotations.NullMarked;
