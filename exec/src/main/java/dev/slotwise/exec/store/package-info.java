/**
 * Columns in the form that scans read: the snapshots and segments of the tables that statements
 * create, and the cache of decoded files. Under pressure, columns that have a file are dropped and
 * the others go to spill files. Knows nothing of catalogs or file formats.
 */
@NullMarked
package dev.slotwise.exec.store;

import org.jspecify.annotations.NullMarked;
