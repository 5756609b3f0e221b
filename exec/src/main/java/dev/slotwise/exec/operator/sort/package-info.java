/**
 * Sorting and top-N. A large sort divides its rows into ranges by a sample, through a shuffle, and
 * radix-sorts each range in memory. So it spills as any shuffle does, and needs no merge.
 */
@NullMarked
package dev.slotwise.exec.operator.sort;

import org.jspecify.annotations.NullMarked;
