package dev.slotwise.jdbc.internal;

import java.sql.SQLException;

/** What is asked alike of a result's columns and of a statement's parameters. */
public abstract class ColumnFacts extends JdbcWrapper {
  /** The column or parameter at a position, counted from 1. */
  abstract JdbcColumn at(int position) throws SQLException;

  public final int getPrecision(int position) throws SQLException {
    return at(position).precision();
  }

  public final int getScale(int position) throws SQLException {
    return at(position).scale();
  }

  public final boolean isSigned(int position) throws SQLException {
    return at(position).type().isNumber();
  }
}
