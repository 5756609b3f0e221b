/**
 * The command line, from the process's arguments to its exit status. It reaches the engine only
 * through the embedded API, and borrows the planner's lexer and lists of words. Its flags and
 * output formats are stable; its classes are not.
 */
@NullMarked
package dev.slotwise.cli;

import org.jspecify.annotations.NullMarked;
