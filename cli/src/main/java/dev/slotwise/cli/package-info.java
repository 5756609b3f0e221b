/**
 * The command line, over the embedded API and nothing else of the engine. Its flags and output
 * formats are stable; its classes are not.
 */
@NullMarked
package dev.slotwise.cli;

import org.jspecify.annotations.NullMarked;
