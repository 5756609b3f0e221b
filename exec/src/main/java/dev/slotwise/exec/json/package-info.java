/** JSON as a tree, its text, and paths into it. Jackson reads the text. */
@NullMarked
package dev.slotwise.exec.json;

import org.jspecify.annotations.NullMarked;
