/**
 * Columns kept in memory in the form that scans read: the tables that statements create, and the
 * cache of decoded files. Under pressure the first go to spill files and the second are dropped.
 * Knows nothing of catalogs or file formats.
 */
@NullMarked
package dev.slotwise.exec.store;

import org.jspecify.annotations.NullMarked;
