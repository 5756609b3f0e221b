/**
 * Parses the text of a query into Calcite's syntax tree, with a grammar generated from Calcite's
 * template and fed by our own lexer.
 */
@NullMarked
package dev.slotwise.planner.parse;

import org.jspecify.annotations.NullMarked;
