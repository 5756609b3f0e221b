/**
 * The type rules: coercion, the choice of a function's signature, and the folding of constants. It
 * builds the executor's expressions, and knows neither Calcite nor positions in the text.
 */
@NullMarked
package dev.slotwise.planner.typing;

import org.jspecify.annotations.NullMarked;
