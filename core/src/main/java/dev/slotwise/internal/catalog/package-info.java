/**
 * The names of datasets, tables and views, and the snapshots that statements hold of them. It runs
 * no statement.
 */
@NullMarked
package dev.slotwise.internal.catalog;

import org.jspecify.annotations.NullMarked;
