/**
 * A statement from its start to the freeing of its memory: waiting, cancelling, committing and
 * handing out rows. Knows nothing of SQL or the catalog.
 */
@NullMarked
package dev.slotwise.internal.job;

import org.jspecify.annotations.NullMarked;
