package dev.slotwise.jdbc.internal;

import dev.slotwise.Session;
import dev.slotwise.Setting;
import dev.slotwise.Slotwise;
import dev.slotwise.SlotwiseException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** Opens the engine that a URL means, and closes it with its last connection. */
public final class Engines {
  private static final String SHARED = "mem:";

  private static final class Lease {
    final Slotwise engine;
    int connections;

    Lease(Slotwise engine) {
      this.engine = engine;
    }
  }

  private final Map<String, Lease> shared = new HashMap<>();

  public Connection connect(JdbcUrl url) throws SQLException {
    try {
      Lease lease = acquire(url);
      Runnable release = () -> release(url.database(), lease);
      try {

        // This also refuses an engine setting that a shared engine does not have.
        Session session = lease.engine.session(url.settings());
        return new JdbcConnection(url.text(), session, release);
      } catch (SlotwiseException e) {
        release.run();
        throw e;
      }
    } catch (SlotwiseException e) {
      throw Errors.of(e);
    } catch (InvalidPathException e) {
      throw Errors.of("08001", "The URL does not name a folder: " + e.getMessage());
    }
  }

  private synchronized Lease acquire(JdbcUrl url) {
    Lease lease =
        url.database().startsWith(SHARED)
            ? shared.computeIfAbsent(url.database(), unused -> open(url))
            : open(url);
    lease.connections++;
    return lease;
  }

  private void release(String database, Lease lease) {
    synchronized (this) {
      if (--lease.connections > 0) {
        return;
      }
      shared.remove(database);
    }
    lease.engine.close();
  }

  private static Lease open(JdbcUrl url) {
    Slotwise.Builder builder = Slotwise.builder();
    if (!url.database().isEmpty() && !url.database().startsWith(SHARED)) {
      builder.directory(Path.of(url.database()));
    }
    // One connection's own settings must not become the defaults of those that follow.
    Map<String, String> settings = new LinkedHashMap<>(url.settings());
    Setting.all().stream()
        .filter(Setting::isPerSession)
        .map(Setting::name)
        .forEach(settings::remove);
    settings.forEach(builder::set);
    return new Lease(builder.open());
  }
}
