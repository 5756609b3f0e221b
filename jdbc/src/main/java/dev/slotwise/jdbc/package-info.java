/** The JDBC driver and its data source. The package {@code internal} is not stable. */
@NullMarked
package dev.slotwise.jdbc;

import org.jspecify.annotations.NullMarked;
