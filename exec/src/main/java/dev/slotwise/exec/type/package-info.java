/** SQL types and the value classes that Java lacks. Touches no off-heap memory. */
@NullMarked
package dev.slotwise.exec.type;

import org.jspecify.annotations.NullMarked;
