/** The JDBC driver. Only {@link dev.slotwise.jdbc.SlotwiseDriver} is stable. */
@NullMarked
package dev.slotwise.jdbc;

import org.jspecify.annotations.NullMarked;
