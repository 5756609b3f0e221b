package dev.slotwise.internal.setting;

import dev.slotwise.exec.memory.ByteSize;
import dev.slotwise.planner.text.Dialect;
import java.io.File;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the text of settings. Each method throws IllegalArgumentException with what it expects. */
final class SettingValues {
  static final long LEAST_MEMORY = 16L << 20;

  private static final int MOST_SLOTS = 4096;
  private static final Pattern QUANTITY = Pattern.compile("(\\d{1,19}(?:\\.\\d{1,9})?) *([a-z]*)");

  private SettingValues() {}

  static int slots(String text) {
    int slots = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
    if (slots < 1 || slots > MOST_SLOTS) {
      throw new IllegalArgumentException("give a whole number from 1 to " + MOST_SLOTS);
    }
    return slots;
  }

  static long size(String text) {
    return quantity(
        text,
        "give a size such as 512MB or 4GB",
        unit ->
            switch (unit) {
              case "", "b" -> 1;
              case "k", "kb", "kib" -> 1L << 10;
              case "m", "mb", "mib" -> 1L << 20;
              case "g", "gb", "gib" -> 1L << 30;
              case "t", "tb", "tib" -> 1L << 40;
              default -> 0;
            });
  }

  static long sizeOrNone(String text) {
    return text.equalsIgnoreCase("none") ? Long.MAX_VALUE : size(text);
  }

  static long memoryLimit(String text) {
    long bytes = size(text);
    if (bytes < LEAST_MEMORY) {
      throw new IllegalArgumentException("the minimum is " + ByteSize.format(LEAST_MEMORY));
    }
    return bytes;
  }

  /** Zero stands for no limit. */
  static Duration duration(String text) {
    if (text.equalsIgnoreCase("none")) {
      return Duration.ZERO;
    }
    return Duration.ofNanos(
        quantity(
            text,
            "give a time such as 500ms, 30s, 5m or 1h, or none",
            unit ->
                switch (unit) {
                  case "ms" -> TimeUnit.MILLISECONDS.toNanos(1);
                  case "", "s" -> TimeUnit.SECONDS.toNanos(1);
                  case "m", "min" -> TimeUnit.MINUTES.toNanos(1);
                  case "h" -> TimeUnit.HOURS.toNanos(1);
                  default -> 0;
                }));
  }

  static boolean flag(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "on" -> true;
      case "false", "off" -> false;
      default -> throw new IllegalArgumentException("give true or false");
    };
  }

  static Path directory(String text) {
    Path path = Path.of(text).toAbsolutePath();
    if (text.isEmpty() || (Files.exists(path) && !Files.isDirectory(path))) {
      throw new IllegalArgumentException("give the path of a directory");
    }
    return path;
  }

  static List<Path> paths(String text) {
    if (text.isEmpty() || text.equalsIgnoreCase("none")) {
      return List.of();
    }
    List<Path> paths = new ArrayList<>();
    for (String part : text.split("[," + File.pathSeparator + "]", -1)) {
      // An empty path would be the working directory.
      if (part.isBlank()) {
        throw new IllegalArgumentException("give paths separated by commas, or none");
      }
      paths.add(Path.of(part.strip()).toAbsolutePath());
    }
    return List.copyOf(paths);
  }

  static String project(String text) {
    if (text.isEmpty()) {
      throw new IllegalArgumentException("give a name");
    }
    return text;
  }

  static Optional<String> warehouse(String text) {
    if (text.isEmpty()) {
      throw new IllegalArgumentException("give a warehouse's name, or none");
    }
    return Optional.of(text.toLowerCase(Locale.ROOT)).filter(name -> !name.equals("none"));
  }

  static Dialect dialect(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "standard" -> Dialect.STANDARD;
      case "googlesql" -> Dialect.GOOGLESQL;
      default -> throw new IllegalArgumentException("give standard or googlesql");
    };
  }

  static ZoneId zone(String text) {
    try {
      return text.equalsIgnoreCase("UTC") ? ZoneOffset.UTC : ZoneId.of(text);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException("give a zone such as UTC, Europe/Paris or +05:30", e);
    }
  }

  private static long quantity(String text, String expected, ToLongFunction<String> units) {
    Matcher parts = QUANTITY.matcher(text.toLowerCase(Locale.ROOT));
    long unit = parts.matches() ? units.applyAsLong(parts.group(2)) : 0;
    if (unit == 0) {
      throw new IllegalArgumentException(expected);
    }
    BigInteger amount =
        new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unit)).toBigInteger();
    if (amount.bitLength() >= Long.SIZE - 1) {
      throw new IllegalArgumentException("that is too large");
    }
    return amount.longValue();
  }
}
