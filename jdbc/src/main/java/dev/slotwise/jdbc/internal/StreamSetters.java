package dev.slotwise.jdbc.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import org.jspecify.annotations.Nullable;

/** Reads streams and large objects whole, as BYTES or STRING, and refuses what no type holds. */
abstract class StreamSetters extends JdbcStatement implements PreparedStatement {
  private static final long TO_THE_END = -1;

  StreamSetters(JdbcConnection connection) {
    super(connection);
  }

  abstract void set(int position, @Nullable Object value) throws SQLException;

  @Override
  public void setBinaryStream(int position, @Nullable InputStream value, long length)
      throws SQLException {
    set(position, value == null ? null : bytes(value, length));
  }

  @Override
  public void setAsciiStream(int position, @Nullable InputStream value, long length)
      throws SQLException {
    set(
        position,
        value == null ? null : new String(bytes(value, length), StandardCharsets.ISO_8859_1));
  }

  @Override
  public void setCharacterStream(int position, @Nullable Reader value, long length)
      throws SQLException {
    set(position, value == null ? null : text(value, length));
  }

  @Override
  public void setBlob(int position, @Nullable Blob value) throws SQLException {
    setBinaryStream(position, value == null ? null : value.getBinaryStream());
  }

  @Override
  public void setClob(int position, @Nullable Clob value) throws SQLException {
    setCharacterStream(position, value == null ? null : value.getCharacterStream());
  }

  @Override
  public void setNClob(int position, @Nullable NClob value) throws SQLException {
    setClob(position, value);
  }

  @Override
  public void setURL(int position, @Nullable URL value) throws SQLException {
    set(position, value == null ? null : value.toString());
  }

  @Override
  public void setBinaryStream(int position, @Nullable InputStream value, int length)
      throws SQLException {
    setBinaryStream(position, value, (long) length);
  }

  @Override
  public void setBinaryStream(int position, @Nullable InputStream value) throws SQLException {
    setBinaryStream(position, value, TO_THE_END);
  }

  @Override
  public void setAsciiStream(int position, @Nullable InputStream value, int length)
      throws SQLException {
    setAsciiStream(position, value, (long) length);
  }

  @Override
  public void setAsciiStream(int position, @Nullable InputStream value) throws SQLException {
    setAsciiStream(position, value, TO_THE_END);
  }

  @Override
  public void setCharacterStream(int position, @Nullable Reader value, int length)
      throws SQLException {
    setCharacterStream(position, value, (long) length);
  }

  @Override
  public void setCharacterStream(int position, @Nullable Reader value) throws SQLException {
    setCharacterStream(position, value, TO_THE_END);
  }

  @Override
  public void setNCharacterStream(int position, @Nullable Reader value, long length)
      throws SQLException {
    setCharacterStream(position, value, length);
  }

  @Override
  public void setNCharacterStream(int position, @Nullable Reader value) throws SQLException {
    setCharacterStream(position, value, TO_THE_END);
  }

  @Override
  public void setBlob(int position, @Nullable InputStream value, long length) throws SQLException {
    setBinaryStream(position, value, length);
  }

  @Override
  public void setBlob(int position, @Nullable InputStream value) throws SQLException {
    setBinaryStream(position, value, TO_THE_END);
  }

  @Override
  public void setClob(int position, @Nullable Reader value, long length) throws SQLException {
    setCharacterStream(position, value, length);
  }

  @Override
  public void setClob(int position, @Nullable Reader value) throws SQLException {
    setCharacterStream(position, value, TO_THE_END);
  }

  @Override
  public void setNClob(int position, @Nullable Reader value, long length) throws SQLException {
    setCharacterStream(position, value, length);
  }

  @Override
  public void setNClob(int position, @Nullable Reader value) throws SQLException {
    setCharacterStream(position, value, TO_THE_END);
  }

  @Deprecated
  @Override
  public void setUnicodeStream(int position, InputStream value, int length) throws SQLException {
    throw Errors.unsupported("setUnicodeStream. Use setCharacterStream");
  }

  @Override
  public void setRef(int position, Ref value) throws SQLException {
    throw Errors.unsupported("references");
  }

  @Override
  public void setRowId(int position, RowId value) throws SQLException {
    throw Errors.unsupported("row ids");
  }

  @Override
  public void setSQLXML(int position, SQLXML value) throws SQLException {
    throw Errors.unsupported("XML");
  }

  private static byte[] bytes(InputStream in, long length) throws SQLException {
    try {
      byte[] bytes = in.readNBytes(length < 0 ? Integer.MAX_VALUE : toInt(length));
      checkLength(bytes.length, length);
      return bytes;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private static String text(Reader in, long length) throws SQLException {
    StringWriter text = new StringWriter();
    char[] chunk = new char[4096];
    try {
      for (long left = length < 0 ? Long.MAX_VALUE : length; left > 0; ) {
        int read = in.read(chunk, 0, (int) Math.min(left, chunk.length));
        if (read < 0) {
          break;
        }
        text.write(chunk, 0, read);
        left -= read;
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
    checkLength(text.getBuffer().length(), length);
    return text.toString();
  }

  private static void checkLength(long read, long promised) throws SQLException {
    if (read < promised) {
      throw Errors.of(
          "22026", "The stream ended after %d of its length of %d".formatted(read, promised));
    }
  }

  private static SQLException unreadable(IOException cause) {
    return new SQLException(
        "A parameter's stream could not be read: " + cause.getMessage(), "58030", cause);
  }
}
