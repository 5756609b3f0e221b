package dev.slotwise.jdbc.internal;

import dev.slotwise.Session;
import dev.slotwise.Slotwise;
import dev.slotwise.planner.text.Dialect;
import java.sql.Array;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Struct;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A session of the embedded API. */
public final class JdbcConnection extends ConnectionOptions {
  private static final String READ_ONLY = "read_only";

  private final JdbcUrl url;
  private final Slotwise engine;
  private final Session session;
  private final Runnable releaseEngine;
  private final AtomicBoolean closed = new AtomicBoolean();

  JdbcConnection(JdbcUrl url, Slotwise engine, Session session, Runnable releaseEngine) {
    this.engine = engine;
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
    String translated = nativeSQL(sql);
    return new JdbcPreparedStatement(this, Errors.call(() -> session.prepare(translated)));
  }

  @Override
  public String nativeSQL(String sql) throws SQLException {
    return translate(sql, true);
  }

  @Override
  public boolean getAutoCommit() throws SQLException {
    checkOpen();
    return session.isAutoCommit();
  }

  @Override
  public void setAutoCommit(boolean on) throws SQLException {
    checkOpen();
    Errors.run(() -> session.setAutoCommit(on));
  }

  @Override
  public void commit() throws SQLException {
    checkOpen();
    Errors.run(session::commit);
  }

  @Override
  public void rollback() throws SQLException {
    checkOpen();
    Errors.run(session::rollback);
  }

  @Override
  public boolean isReadOnly() throws SQLException {
    return isOn(READ_ONLY);
  }

  @Override
  public void setReadOnly(boolean readOnly) throws SQLException {
    if (readOnly != isReadOnly()) {
      if (session.inTransaction()) {
        throw Errors.of(
            "25001", "A connection cannot change between reading and writing in a transaction");
      }
      Errors.run(() -> session.set(READ_ONLY, Boolean.toString(readOnly)));
    }
  }

  @Override
  public DatabaseMetaData getMetaData() throws SQLException {
    checkOpen();
    return new JdbcDatabaseMetaData(this, url);
  }

  @Override
  public boolean isValid(int timeout) throws SQLException {
    Errors.checkNotNegative(timeout, "timeout");
    try {
      // It fails if the program has closed the session or the engine behind the connection.
      return dialect() != null;
    } catch (SQLException closed) {
      return false;
    }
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

  Dialect dialect() throws SQLException {
    return Dialect.valueOf(setting("dialect").toUpperCase(Locale.ROOT));
  }

  /** The text that the engine is given. */
  String translate(@Nullable String sql, boolean escapes) throws SQLException {
    checkOpen();
    if (sql == null) {
      throw Errors.of("42601", "The statement is null");
    }
    return escapes && sql.indexOf('{') >= 0 ? Escapes.translate(sql, dialect()) : sql;
  }

  private boolean isOn(String flag) throws SQLException {
    return setting(flag).matches("(?i)true|on");
  }

  private String setting(String name) throws SQLException {
    checkOpen();
    return Errors.call(() -> session.setting(name));
  }

  /** The engine could open sessions of any kind, so a restricted connection keeps it back. */
  @Override
  List<Wrapped> wrapped() {
    try {
      return isOn("restricted")
          ? List.of(Wrapped.of(session))
          : List.of(Wrapped.of(session), Wrapped.of(engine));
    } catch (SQLException closed) {
      return List.of();
    }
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
