package dev.slotwise.jdbc.internal;

import java.io.InputStream;
import java.io.Reader;
import java.net.URL;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;

/** Refuses the kinds of parameters that no SQL type holds. */
abstract class RefusedSetters extends JdbcStatement implements PreparedStatement {
  RefusedSetters(JdbcConnection connection) {
    super(connection);
  }

  @Override
  public void setAsciiStream(int position, InputStream value, int length) throws SQLException {
    throw Errors.unsupported("this kind of stream");
  }

  @Deprecated
  @Override
  public void setUnicodeStream(int position, InputStream value, int length) throws SQLException {
    throw Errors.unsupported("this kind of stream");
  }

  @Override
  public void setBinaryStream(int position, InputStream value, int length) throws SQLException {
    throw Errors.unsupported("this kind of stream");
  }

  @Override
  public void setCharacterStream(int position, Reader value, int length) throws SQLException {
    throw Errors.unsupported("this kind of stream");
  }

  @Override
  public void setRef(int position, Ref value) throws SQLException {
    throw Errors.unsupported("references");
  }

  @Override
  public void setBlob(int position, Blob value) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public void setClob(int position, Clob value) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public void setURL(int position, URL value) throws SQLException {
    throw Errors.unsupported("URL values");
  }

  @Override
  public void setRowId(int position, RowId value) throws SQLException {
    throw Errors.unsupported("row ids");
  }

  @Override
  public void setNCharacterStream(int position, Reader value, long length) throws SQLException {
    throw Errors.unsupported("this kind of stream");
  }

  @Override
  public void setNClob(int position, NClob value) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public void setClob(int position, Reader value, long length) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public void setBlob(int position, InputStream value, long length) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public void setNClob(int position, Reader value, long length) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public void setSQLXML(int position, SQLXML value) throws SQLException {
    throw Errors.unsupported("XML");
  }

  @Override
  public void setAsciiStream(int position, InputStream value, long length) throws SQLException {
    throw Errors.unsupported("this kind of stream");
  }

  @Override
  public void setBinaryStream(int position, InputStream value, long length) throws SQLException {
    throw Errors.unsupported("this kind of stream");
  }

  @Override
  public void setCharacterStream(int position, Reader value, long length) throws SQLException {
    throw Errors.unsupported("this kind of stream");
  }

  @Override
  public void setAsciiStream(int position, InputStream value) throws SQLException {
    throw Errors.unsupported("this kind of stream");
  }

  @Override
  public void setBinaryStream(int position, InputStream value) throws SQLException {
    throw Errors.unsupported("this kind of stream");
  }

  @Override
  public void setCharacterStream(int position, Reader value) throws SQLException {
    throw Errors.unsupported("this kind of stream");
  }

  @Override
  public void setNCharacterStream(int position, Reader value) throws SQLException {
    throw Errors.unsupported("this kind of stream");
  }

  @Override
  public void setClob(int position, Reader value) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public void setBlob(int position, InputStream value) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public void setNClob(int position, Reader value) throws SQLException {
    throw Errors.unsupported("large objects");
  }
}
