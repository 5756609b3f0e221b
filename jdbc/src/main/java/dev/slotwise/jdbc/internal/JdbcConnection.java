package dev.slotwise.jdbc.internal;

import dev.slotwise.Session;
import java.sql.Array;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Struct;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;

/** A session of the embedded API, always in auto-commit mode. */
public final class JdbcConnection extends ConnectionOptions {
  private final String url;
  private final Session session;
  private final Runnable releaseEngine;
  private final AtomicBoolean closed = new AtomicBoolean();

  JdbcConnection(String url, Session session, Runnable releaseEngine) {
    this.url = url;
    this.session = session;
    this.releaseEngine = releaseEngine;
  }

  @Override
  public Statement createStatement() throws SQLException {
    checkOpen();
    return new JdbcStatement(this);
  }

  @Override
  public PreparedStatement prepareStatement(String sql) throws SQLException {
    checkOpen();
    return new JdbcPreparedStatement(this, Errors.call(() -> session.prepare(sql)));
  }

  @Override
  public DatabaseMetaData getMetaData() throws SQLException {
    checkOpen();
    return new JdbcDatabaseMetaData(this, url);
  }

  @Override
  public boolean isValid(int timeout) throws SQLException {
    Errors.checkNotNegative(timeout, "timeout");
    return !isClosed();
  }

  @Override
  public boolean isClosed() {
    return closed.get();
  }

  @Override
  public void close() throws SQLException {
    if (!closed.getAndSet(true)) {
      try {
        Errors.run(session::close);
      } finally {
        Errors.run(releaseEngine);
      }
    }
  }

  @Override
  public void abort(Executor executor) throws SQLException {
    close();
  }

  Session session() {
    return session;
  }

  @Override
  List<Object> wrapped() {
    return List.of(session);
  }

  @Override
  void checkOpen() throws SQLException {
    if (isClosed()) {
      throw Errors.of("08003", "The connection is closed");
    }
  }

  @Override
  public Array createArrayOf(String type, Object[] elements) throws SQLException {
    return NestedArguments.array(this, type, elements);
  }

  @Override
  public Struct createStruct(String type, Object[] fields) throws SQLException {
    return NestedArguments.struct(this, type, fields);
  }
}
