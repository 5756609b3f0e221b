/**
 * JDBC's interfaces over the embedded API. Of the rest of the engine they use only its lexer and
 * its lists of words and functions. The classes that tools call by reflection are public, but none
 * is stable. What is refused or constant stands in base classes, so that each final class shows
 * only what it does.
 */
@NullMarked
package dev.slotwise.jdbc.internal;

import org.jspecify.annotations.NullMarked;
