package dev.slotwise.jdbc.internal;

import java.io.InputStream;
import java.net.URL;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;

/** Refuses to scroll, and to read kinds of values that no column has. */
abstract class ForwardResultSet extends ReadOnlyLabels {
  abstract void checkOpen() throws SQLException;

  static void checkForward(int direction) throws SQLException {
    if (direction != FETCH_FORWARD) {
      throw Errors.unsupported("scrollable result sets");
    }
  }

  @Deprecated
  @Override
  public InputStream getUnicodeStream(int column) throws SQLException {
    throw Errors.unsupported("this kind of stream");
  }

  @Override
  public String getCursorName() throws SQLException {
    throw Errors.unsupported("named cursors");
  }

  @Override
  public boolean isLast() throws SQLException {
    throw Errors.unsupported("looking ahead for the last row");
  }

  @Override
  public void beforeFirst() throws SQLException {
    throw Errors.unsupported("scrollable result sets");
  }

  @Override
  public void afterLast() throws SQLException {
    throw Errors.unsupported("scrollable result sets");
  }

  @Override
  public boolean first() throws SQLException {
    throw Errors.unsupported("scrollable result sets");
  }

  @Override
  public boolean last() throws SQLException {
    throw Errors.unsupported("scrollable result sets");
  }

  @Override
  public boolean absolute(int row) throws SQLException {
    throw Errors.unsupported("scrollable result sets");
  }

  @Override
  public boolean relative(int rows) throws SQLException {
    throw Errors.unsupported("scrollable result sets");
  }

  @Override
  public boolean previous() throws SQLException {
    throw Errors.unsupported("scrollable result sets");
  }

  @Override
  public void setFetchDirection(int direction) throws SQLException {
    checkOpen();
    checkForward(direction);
  }

  @Override
  public int getFetchDirection() throws SQLException {
    checkOpen();
    return FETCH_FORWARD;
  }

  @Override
  public int getType() throws SQLException {
    checkOpen();
    return TYPE_FORWARD_ONLY;
  }

  @Override
  public int getConcurrency() throws SQLException {
    checkOpen();
    return CONCUR_READ_ONLY;
  }

  @Override
  public boolean rowUpdated() throws SQLException {
    checkOpen();
    return false;
  }

  @Override
  public boolean rowInserted() throws SQLException {
    checkOpen();
    return false;
  }

  @Override
  public boolean rowDeleted() throws SQLException {
    checkOpen();
    return false;
  }

  @Override
  public Ref getRef(int column) throws SQLException {
    throw Errors.unsupported("references");
  }

  @Override
  public URL getURL(int column) throws SQLException {
    throw Errors.unsupported("URL values");
  }

  @Override
  public RowId getRowId(int column) throws SQLException {
    throw Errors.unsupported("row ids");
  }

  @Override
  public int getHoldability() throws SQLException {
    checkOpen();
    return HOLD_CURSORS_OVER_COMMIT;
  }

  @Override
  public NClob getNClob(int column) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public SQLXML getSQLXML(int column) throws SQLException {
    throw Errors.unsupported("XML");
  }
}
