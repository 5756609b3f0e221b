/** The one exception that statements fail with. Depends on nothing. */
@NullMarked
package dev.slotwise.exec.error;

import org.jspecify.annotations.NullMarked;
