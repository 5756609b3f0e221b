/** Runs statements in turn, and reports their progress, outcome and errors. It reads no keys. */
@NullMarked
package dev.slotwise.cli.run;

import org.jspecify.annotations.NullMarked;
