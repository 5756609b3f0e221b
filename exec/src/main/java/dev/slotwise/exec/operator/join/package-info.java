/**
 * Hash and nested-loop joins. The build side is loaded into flat columns and indexed by row number;
 * one operator probes that table for every kind of join, whether the table is shared or is one
 * partition's.
 */
@NullMarked
package dev.slotwise.exec.operator.join;

import org.jspecify.annotations.NullMarked;
