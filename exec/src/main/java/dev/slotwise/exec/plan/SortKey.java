package dev.slotwise.exec.plan;

import java.io.Serializable;

/** A column to order by. NaN sorts below every other number. */
public record SortKey(int column, boolean descending, boolean nullsFirst) implements Serializable {}
