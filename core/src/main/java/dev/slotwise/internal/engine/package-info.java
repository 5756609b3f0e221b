/**
 * Ties the other internal packages together: the engine's parts, a session's settings, and what
 * each kind of statement does. Only the public API depends on it.
 */
@NullMarked
package dev.slotwise.internal.engine;

import org.jspecify.annotations.NullMarked;
