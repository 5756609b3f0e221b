/**
 * The bytes of ARRAY and STRUCT values: reading, building, comparing and collecting them. It knows
 * neither expressions nor operators.
 */
@NullMarked
package dev.slotwise.exec.nested;

import org.jspecify.annotations.NullMarked;
