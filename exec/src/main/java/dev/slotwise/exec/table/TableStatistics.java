package dev.slotwise.exec.table;

import java.util.List;

/** What has been measured of a table; {@code rows} is an estimate unless {@code exact}. */
public record TableStatistics(long rows, boolean exact, List<ColumnStatistics> columns) {}
