/** The command behind bench/run. Each suite is a package below this one. */
@NullMarked
package dev.slotwise.bench;

import org.jspecify.annotations.NullMarked;
