/**
 * Values as text: parsers and a printer that work on raw bytes without allocating, searches in
 * UTF-8, and the calendar arithmetic that they need. Casts and file readers share them.
 */
@NullMarked
package dev.slotwise.exec.text;

import org.jspecify.annotations.NullMarked;
