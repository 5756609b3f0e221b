/**
 * Reads and writes Arrow IPC files and streams, and decodes Arrow arrays into vectors wherever they
 * lie. Every length, offset and index that comes from outside is checked before it is followed.
 */
@NullMarked
package dev.slotwise.exec.format.arrow;

import org.jspecify.annotations.NullMarked;
