package dev.slotwise.exec.store;

import java.io.Serializable;

/** The expression after DEFAULT, as it was written, and the name of the dialect that it is in. */
public record ColumnDefault(String sql, String dialect) implements Serializable {}
