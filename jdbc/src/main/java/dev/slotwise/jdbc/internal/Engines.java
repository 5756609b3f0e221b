package dev.slotwise.jdbc.internal;

import static java.util.Objects.requireNonNull;

import dev.slotwise.Setting;
import dev.slotwise.Slotwise;
import dev.slotwise.SlotwiseException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Opens the engine that a URL means, and closes it with its last connection. */
public final class Engines {

  /**
   * A database's engine. Opening and closing hold its lock, so that a folder is free before it is
   * opened again, and no other database waits for either.
   */
  private static final class Lease {
    /** Those who are connected or about to be. The map's lock guards it. */
    int users;

    private int connections;
    private @Nullable Slotwise engine;

    synchronized Slotwise open(Slotwise.Builder builder) {
      Slotwise opened = engine == null ? builder.open() : engine;
      engine = opened;
      connections++;
      return opened;
    }

    synchronized void close() {
      if (--connections == 0) {
        Slotwise closing = requireNonNull(engine);
        engine = null;
        closing.close();
      }
    }
  }

  /** By a folder's real path, by a name in memory, or by an object of one connection's own. */
  private final Map<Object, Lease> leases = new HashMap<>();

  /** Connects to an engine that the program owns. */
  public static Connection connect(Slotwise engine, Properties settings) throws SQLException {
    return connect(engine, JdbcUrl.parse(JdbcUrl.PREFIX, settings), () -> {});
  }

  public Connection connect(JdbcUrl url) throws SQLException {
    String database = url.database();
    Object key = url.isFolder() ? folder(database) : database.isEmpty() ? new Object() : database;
    Slotwise.Builder builder = Errors.call(() -> builder(url, key));
    Lease lease = join(key);
    Slotwise engine;
    try {
      engine = lease.open(builder);
    } catch (SlotwiseException e) {
      leave(key, lease);
      throw Errors.of(e);
    }
    return connect(
        engine,
        url,
        () -> {
          try {
            lease.close();
          } finally {
            leave(key, lease);
          }
        });
  }

  private static Connection connect(Slotwise engine, JdbcUrl url, Runnable release)
      throws SQLException {
    try {
      // This also refuses an engine setting that a shared engine does not have.
      return new JdbcConnection(url, engine, engine.session(url.settings()), release);
    } catch (SlotwiseException e) {
      Errors.run(release);
      throw Errors.of(e);
    }
  }

  private synchronized Lease join(Object key) {
    Lease lease = leases.computeIfAbsent(key, unused -> new Lease());
    lease.users++;
    return lease;
  }

  private synchronized void leave(Object key, Lease lease) {
    if (--lease.users == 0) {
      leases.remove(key);
    }
  }

  private static Slotwise.Builder builder(JdbcUrl url, Object key) {
    Slotwise.Builder builder = Slotwise.builder();
    if (key instanceof Path folder) {
      builder.directory(folder);
    }
    // One connection's own settings must not become the defaults of those that follow.
    Map<String, String> settings = new LinkedHashMap<>(url.settings());
    Setting.all().stream()
        .filter(Setting::isPerSession)
        .map(Setting::name)
        .forEach(settings::remove);
    settings.forEach(builder::set);
    return builder;
  }

  /** The one path that all spellings of a folder have, even before it exists. */
  private static Path folder(String database) throws SQLException {
    if (database.startsWith(":") || database.startsWith("//")) {
      throw Errors.of(
          "08001",
          "'%s' is not a database. The URLs are jdbc:slotwise:, jdbc:slotwise:mem:NAME and jdbc:slotwise:FOLDER, and there is no server."
              .formatted(database));
    }
    try {
      String expanded =
          database.startsWith("~/")
              ? System.getProperty("user.home") + database.substring(1)
              : database;
      return real(Path.of(expanded).toAbsolutePath());
    } catch (InvalidPathException | IOException e) {
      throw Errors.of("08001", "The URL does not name a folder: " + e.getMessage());
    }
  }

  private static Path real(Path path) throws IOException {
    Path parent = path.getParent();
    return parent == null || Files.exists(path)
        ? path.toRealPath()
        : real(parent).resolve(path.getFileName()).normalize();
  }
}
