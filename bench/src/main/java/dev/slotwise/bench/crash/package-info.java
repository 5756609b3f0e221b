/** Kills processes that write to a database folder, and checks what they leave. */
@NullMarked
package dev.slotwise.bench.crash;

import org.jspecify.annotations.NullMarked;
