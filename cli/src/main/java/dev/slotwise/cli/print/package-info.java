/** Turns rows into text, for programs or to fit a terminal. It runs no statement. */
@NullMarked
package dev.slotwise.cli.print;

import org.jspecify.annotations.NullMarked;
