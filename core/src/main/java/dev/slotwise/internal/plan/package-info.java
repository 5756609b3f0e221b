/**
 * From a statement's text and parameters to a plan that can be run again, and the cache of those.
 */
@NullMarked
package dev.slotwise.internal.plan;

import org.jspecify.annotations.NullMarked;
