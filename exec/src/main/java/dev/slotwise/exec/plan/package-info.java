/**
 * The staged plan: immutable, serializable records with no Calcite class in them. What EXPLAIN
 * shows is what runs.
 */
@NullMarked
package dev.slotwise.exec.plan;

import org.jspecify.annotations.NullMarked;
