/** SQL as text: dialects, tokens, the statements of a script, and errors that point into it. */
@NullMarked
package dev.slotwise.planner.text;

import org.jspecify.annotations.NullMarked;
