/**
 * Turns expressions, key hashing and aggregate updates into loops compiled with Janino. A loop is
 * specialized to the forms and widths of its input vectors. Constants reach it as arguments, so no
 * user text is ever in generated source, and a new literal reuses warm code.
 */
@NullMarked
package dev.slotwise.exec.compile;

import org.jspecify.annotations.NullMarked;
