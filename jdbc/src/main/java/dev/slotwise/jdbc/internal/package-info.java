/**
 * JDBC's interfaces over the embedded API, and over nothing else of the engine. The classes that
 * tools call by reflection are public, but none is stable. What is refused or constant stands in
 * base classes, so that each final class shows only what it does.
 */
@NullMarked
package dev.slotwise.jdbc.internal;

import org.jspecify.annotations.NullMarked;
