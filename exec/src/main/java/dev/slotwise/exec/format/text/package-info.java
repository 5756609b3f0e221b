/**
 * What CSV and JSON files share: compression and encodings, a window that moves along the text,
 * pieces that start at whole records, options, warnings, and the buffers that rows are written to.
 * An offset counts the bytes of a file's text once it is decompressed and in UTF-8.
 */
@NullMarked
package dev.slotwise.exec.format.text;

import org.jspecify.annotations.NullMarked;
