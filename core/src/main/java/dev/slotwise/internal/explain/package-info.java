/** Plans and their measurements as text for people. Reads the plan's records and nothing else. */
@NullMarked
package dev.slotwise.internal.explain;

import org.jspecify.annotations.NullMarked;
