/** What all file formats share: checked access to a file, globs and column names. */
@NullMarked
package dev.slotwise.exec.format.file;

import org.jspecify.annotations.NullMarked;
