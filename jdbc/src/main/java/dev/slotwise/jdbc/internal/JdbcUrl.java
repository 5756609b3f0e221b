package dev.slotwise.jdbc.internal;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A URL taken apart.
 *
 * @param database what stands between the prefix and the settings
 * @param settings by lower-case name, from the URL and then from the properties
 */
public record JdbcUrl(String text, String database, Map<String, String> settings) {
  public static final String PREFIX = "jdbc:slotwise:";

  /** Tools send these whether or not they were filled in. An embedded engine has no accounts. */
  private static final Set<String> CREDENTIALS = Set.of("user", "password");

  public static JdbcUrl parse(String url, @Nullable Properties properties) throws SQLException {
    Map<String, String> settings = new LinkedHashMap<>();
    if (properties != null) {
      properties
          .stringPropertyNames()
          .forEach(name -> put(settings, name, properties.getProperty(name)));
      properties.forEach((name, value) -> put(settings, name.toString(), value.toString()));
    }
    int mark = url.indexOf('?');
    for (String pair : (mark < 0 ? "" : url.substring(mark + 1)).split("&", -1)) {
      int equals = pair.indexOf('=');
      if (equals > 0) {
        put(settings, decode(pair.substring(0, equals)), decode(pair.substring(equals + 1)));
      } else if (!pair.isEmpty()) {
        throw Errors.of("08001", "'" + pair + "' in the URL is not of the form name=value");
      }
    }
    settings.keySet().removeAll(CREDENTIALS);
    return new JdbcUrl(
        url, url.substring(PREFIX.length(), mark < 0 ? url.length() : mark), settings);
  }

  boolean isFolder() {
    return !database.isEmpty() && !database.startsWith("mem:");
  }

  private static void put(Map<String, String> settings, String name, String value) {
    String lower = name.strip().toLowerCase(Locale.ROOT);
    // Spark tells the names of its settings apart by their case.
    settings.put(lower.startsWith("spark.") ? name.strip() : lower, value);
  }

  /** A plus stays a plus, as in {@code time_zone=+05:30}. */
  private static String decode(String text) throws SQLException {
    try {
      return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      throw Errors.of(
          "08001", "'" + text + "' in the URL has a % that starts no escape. Write it as %25.");
    }
  }
}
