package dev.slotwise.jdbc;

import static java.util.Objects.requireNonNull;

import dev.slotwise.Slotwise;
import dev.slotwise.jdbc.internal.Engines;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLNonTransientConnectionException;
import java.util.Properties;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Opens connections by a URL, as {@link SlotwiseDriver} does, or to an engine that the program has
 * opened itself. It keeps none open, so a database in memory lasts only while a connection does.
 */
public final class SlotwiseDataSource implements DataSource {
  private final @Nullable Slotwise engine;
  private final Properties settings = new Properties();
  private volatile @Nullable String url;
  private volatile @Nullable PrintWriter logWriter;
  private volatile int loginTimeout;

  /** Makes one that needs {@link #setUrl}. */
  public SlotwiseDataSource() {
    this.engine = null;
  }

  /** Makes one whose connections are sessions of {@code engine}. They never close it. */
  public SlotwiseDataSource(Slotwise engine) {
    this.engine = requireNonNull(engine);
  }

  /** The URL, or null if none has been set. */
  public @Nullable String getUrl() {
    return url;
  }

  /** Says which database to open. One that was made for an engine takes no URL. */
  public void setUrl(String url) {
    if (engine != null) {
      throw new IllegalStateException("This data source was made for an engine, and takes no URL");
    }
    this.url = url;
  }

  /** Gives a setting to the connections that are opened from now on. One in the URL wins. */
  public void setProperty(String name, String value) {
    settings.setProperty(name, value);
  }

  @Override
  public Connection getConnection() throws SQLException {
    if (engine != null) {
      return Engines.connect(engine, settings);
    }
    String given = url;
    Connection connection = given == null ? null : new SlotwiseDriver().connect(given, settings);
    if (connection == null) {
      throw new SQLNonTransientConnectionException(
          "The data source needs a URL that starts with jdbc:slotwise:", "08001");
    }
    return connection;
  }

  /** There are no accounts, so both arguments are ignored. */
  @Override
  public Connection getConnection(String user, String password) throws SQLException {
    return getConnection();
  }

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return logWriter;
  }

  /** Nothing is written to it, since the engine logs through SLF4J. */
  @Override
  public void setLogWriter(@Nullable PrintWriter writer) {
    logWriter = writer;
  }

  @Override
  public int getLoginTimeout() {
    return loginTimeout;
  }

  /** It has no effect, since connecting waits for no server. */
  @Override
  public void setLoginTimeout(int seconds) {
    loginTimeout = seconds;
  }

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    return new SlotwiseDriver().getParentLogger();
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    if (!isWrapperFor(type)) {
      throw new SQLException("The data source does not wrap a " + type.getName(), "22023");
    }
    return type.cast(this);
  }

  @Override
  public boolean isWrapperFor(Class<?> type) {
    return type.isInstance(this);
  }
}
