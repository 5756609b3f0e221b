/** Steers the JVM's compilers without flags, which an embedded engine cannot set. Uses nothing. */
@NullMarked
package dev.slotwise.exec.jit;

import org.jspecify.annotations.NullMarked;
