/** The interactive shell: editing, history, completion and its few commands, on JLine. */
@NullMarked
package dev.slotwise.cli.shell;

import org.jspecify.annotations.NullMarked;
