package dev.slotwise.jdbc.internal;

import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.util.List;

/** Describes parameters by the types that their contexts give them. */
public final class JdbcParameterMetaData extends ColumnFacts implements ParameterMetaData {
  private final int count;
  private final List<JdbcColumn> inferred;

  /** {@code inferred} is empty if only the values can give the types. */
  JdbcParameterMetaData(int count, List<JdbcColumn> inferred) {
    this.count = count;
    this.inferred = inferred;
  }

  @Override
  public int getParameterCount() {
    return count;
  }

  @Override
  public int getParameterType(int position) throws SQLException {
    return at(position).type().code;
  }

  @Override
  public String getParameterTypeName(int position) throws SQLException {
    return at(position).typeName();
  }

  @Override
  public String getParameterClassName(int position) throws SQLException {
    return at(position).type().javaClass.getName();
  }

  @Override
  public int isNullable(int position) throws SQLException {
    at(position);
    return parameterNullableUnknown;
  }

  @Override
  public int getParameterMode(int position) throws SQLException {
    at(position);
    return parameterModeIn;
  }

  @Override
  JdbcColumn at(int position) throws SQLException {
    int index = Errors.index(position, count, "parameter");
    if (inferred.isEmpty()) {
      throw Errors.of("42P18", "The types of the parameters are not known until they have values");
    }
    return inferred.get(index);
  }
}
