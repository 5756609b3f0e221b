package dev.slotwise.exec.batch;

/**
 * The rows of some table that a vector's values were copied from. Where two positions have the same
 * number, all vectors with this origin have the same value or are both NULL.
 *
 * @param table stands for the table, and is compared by identity
 * @param rows one more than the largest number
 * @param numbers a flat vector of 4-byte row numbers with no NULLs
 */
public record Origin(Object table, int rows, Vector numbers) {}
