/** The one table of settings, and sets of values for them. Depends on no other part of core. */
@NullMarked
package dev.slotwise.internal.setting;

import org.jspecify.annotations.NullMarked;
