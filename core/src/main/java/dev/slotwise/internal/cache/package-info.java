/** The optional cache of whole results, and the rule for which queries may use it. */
@NullMarked
package dev.slotwise.internal.cache;

import org.jspecify.annotations.NullMarked;
