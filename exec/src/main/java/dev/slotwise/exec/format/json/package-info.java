/**
 * Reads and writes files of JSON values: one after another, as in JSON Lines, or in one array.
 * {@code Scanner} alone knows the syntax, {@code Shape} detects types, and {@code JsonValues} makes
 * values of them.
 */
@NullMarked
package dev.slotwise.exec.format.json;

import org.jspecify.annotations.NullMarked;
