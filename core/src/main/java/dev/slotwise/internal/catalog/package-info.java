/**
 * The names of datasets, tables, views and functions, the snapshots that statements and
 * transactions hold of them, and how their changes are committed. It runs no statement and touches
 * no file.
 */
@NullMarked
package dev.slotwise.internal.catalog;

import org.jspecify.annotations.NullMarked;
