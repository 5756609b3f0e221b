package dev.slotwise.exec.store;

/** The expression after DEFAULT, as it was written, and the name of the dialect that it is in. */
public record ColumnDefault(String sql, String dialect) {}
