/** The views of information_schema, as tables that the executor scans like any other. */
@NullMarked
package dev.slotwise.internal.system;

import org.jspecify.annotations.NullMarked;
