/**
 * Connects an engine to a Spark cluster. The engine finds it through ServiceLoader, and nothing
 * here is for users to call.
 */
@NullMarked
package dev.slotwise.spark;

import org.jspecify.annotations.NullMarked;
