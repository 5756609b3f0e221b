package dev.slotwise.jdbc.internal;

import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.List;

/** Describes a result's columns. Which table one came from is not known. */
public final class JdbcResultSetMetaData extends ColumnFacts implements ResultSetMetaData {
  private final List<JdbcColumn> columns;

  JdbcResultSetMetaData(List<JdbcColumn> columns) {
    this.columns = columns;
  }

  @Override
  public int getColumnCount() {
    return columns.size();
  }

  @Override
  public String getColumnLabel(int position) throws SQLException {
    return at(position).name();
  }

  @Override
  public String getColumnName(int position) throws SQLException {
    return at(position).name();
  }

  @Override
  public int getColumnType(int position) throws SQLException {
    return at(position).type().code;
  }

  @Override
  public String getColumnTypeName(int position) throws SQLException {
    return at(position).typeName();
  }

  @Override
  public String getColumnClassName(int position) throws SQLException {
    return at(position).type().javaClass.getName();
  }

  @Override
  public int getColumnDisplaySize(int position) throws SQLException {
    return at(position).displaySize();
  }

  @Override
  public int isNullable(int position) throws SQLException {
    return at(position).nullable() ? columnNullable : columnNoNulls;
  }

  @Override
  public boolean isCaseSensitive(int position) throws SQLException {
    return at(position).type() == JdbcType.STRING;
  }

  @Override
  public boolean isSearchable(int position) throws SQLException {
    at(position);
    return true;
  }

  @Override
  public boolean isAutoIncrement(int position) throws SQLException {
    at(position);
    return false;
  }

  @Override
  public boolean isCurrency(int position) throws SQLException {
    at(position);
    return false;
  }

  @Override
  public boolean isReadOnly(int position) throws SQLException {
    at(position);
    return true;
  }

  @Override
  public boolean isWritable(int position) throws SQLException {
    at(position);
    return false;
  }

  @Override
  public boolean isDefinitelyWritable(int position) throws SQLException {
    at(position);
    return false;
  }

  @Override
  public String getCatalogName(int position) throws SQLException {
    at(position);
    return "";
  }

  @Override
  public String getSchemaName(int position) throws SQLException {
    at(position);
    return "";
  }

  @Override
  public String getTableName(int position) throws SQLException {
    at(position);
    return "";
  }

  @Override
  JdbcColumn at(int position) throws SQLException {
    return columns.get(Errors.index(position, columns.size(), "column"));
  }
}
