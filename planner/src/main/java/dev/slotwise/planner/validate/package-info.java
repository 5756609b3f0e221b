/**
 * Checks a parsed query and converts it to a logical plan. {@code QueryRewriter} looks up names and
 * puts our own operators in place of Calcite's, so that Calcite's validator applies our type rules
 * and its converter has nothing to fold or simplify. {@code RelTranslator} then reads the result.
 */
@NullMarked
package dev.slotwise.planner.validate;

import org.jspecify.annotations.NullMarked;
