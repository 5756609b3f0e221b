/**
 * Keeps a database in a folder, and its segments few. It is told of each new state of the catalog,
 * and runs no statement.
 */
@NullMarked
package dev.slotwise.internal.storage;

import org.jspecify.annotations.NullMarked;
