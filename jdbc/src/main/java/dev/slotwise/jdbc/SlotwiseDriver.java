package dev.slotwise.jdbc;

import dev.slotwise.Setting;
import dev.slotwise.jdbc.internal.Engines;
import dev.slotwise.jdbc.internal.JdbcUrl;
import dev.slotwise.jdbc.internal.Version;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The driver for URLs that start with {@code jdbc:slotwise:}. It registers itself, so only a tool
 * that asks for a driver's class needs this name.
 */
public final class SlotwiseDriver implements Driver {
  /** Belongs to the class, since pools make drivers of their own and a name spans the JVM. */
  private static final Engines ENGINES = new Engines();

  static {
    try {
      DriverManager.registerDriver(new SlotwiseDriver());
    } catch (SQLException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  /** Makes a driver. All of them share the databases that have names. */
  public SlotwiseDriver() {}

  @Override
  public @Nullable Connection connect(String url, @Nullable Properties info) throws SQLException {
    return acceptsURL(url) ? ENGINES.connect(JdbcUrl.parse(url, info)) : null;
  }

  @Override
  public boolean acceptsURL(@Nullable String url) throws SQLException {
    if (url == null) {
      throw new SQLException("The URL is null", "08001");
    }
    return url.startsWith(JdbcUrl.PREFIX);
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties info)
      throws SQLException {
    Map<String, String> given = acceptsURL(url) ? JdbcUrl.parse(url, info).settings() : Map.of();
    List<DriverPropertyInfo> properties = new ArrayList<>();
    for (Setting setting : Setting.all()) {
      DriverPropertyInfo property =
          new DriverPropertyInfo(setting.name(), given.get(setting.name()));
      property.description = setting.description();
      properties.add(property);
    }
    return properties.toArray(DriverPropertyInfo[]::new);
  }

  @Override
  public int getMajorVersion() {
    return Version.MAJOR;
  }

  @Override
  public int getMinorVersion() {
    return Version.MINOR;
  }

  @Override
  public boolean jdbcCompliant() {
    return false;
  }

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw new SQLFeatureNotSupportedException("The engine logs through SLF4J", "0A000");
  }
}
