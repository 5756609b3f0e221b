package dev.slotwise.exec.format.file;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Expands a path with wildcards, one folder at a time. */
public final class Glob {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  private static final Pattern URL = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+://");

  /** What Hadoop, Spark and their like leave beside data. */
  private static final Pattern MARKER =
      Pattern.compile(
          "_(SUCCESS|DONE|(common_|spark_)?metadata|temporary|delta_log|(started|committed)_.*)|.*_\\$folder\\$");

  private Glob() {}

  /** The path that a user wrote, once it has passed {@code access}. */
  public static Path literal(String path, FileAccess access) {
    refuseUrl(path);
    try {
      if (!path.isEmpty()) {
        return access.check(Path.of(path));
      }
    } catch (InvalidPathException e) {
      // Refused below.
    }
    throw new QueryException(SqlState.BAD_ARGUMENT, "'" + path + "' is not a valid path");
  }

  private static void refuseUrl(String path) {
    if (URL.matcher(path).lookingAt()) {
      throw new QueryException(
          SqlState.UNSUPPORTED, "'" + path + "' is a URL, and only local files are supported");
    }
  }

  /**
   * The files in order of their paths. A folder stands for all files below it. A file or folder of
   * exactly that name wins over the pattern.
   */
  public static List<Path> expand(String pattern, FileAccess access) {
    refuseUrl(pattern);
    try {
      var wildcard = WILDCARD.matcher(pattern);
      if (!wildcard.find() || exists(pattern, access)) {
        Path path = literal(pattern, access);
        return Files.isDirectory(path) ? below(path, access) : List.of(path);
      }
      String slashed = pattern.replace(File.separatorChar, '/');
      int fixed = slashed.lastIndexOf('/', wildcard.start()) + 1;
      List<String> parts =
          Arrays.stream(slashed.substring(fixed).split("/")).filter(p -> !p.isEmpty()).toList();
      Set<Path> found = new TreeSet<>();
      match(Path.of(slashed.substring(0, fixed)), parts, found, access);
      if (found.isEmpty()) {
        throw new QueryException(SqlState.UNKNOWN_TABLE, "No file matches '" + pattern + "'");
      }
      return List.copyOf(found);
    } catch (InvalidPathException | PatternSyntaxException e) {
      throw new QueryException(
          SqlState.BAD_ARGUMENT, "'" + pattern + "' is not a valid path or pattern", e);
    }
  }

  private static List<Path> below(Path folder, FileAccess access) {
    for (String log : List.of("_delta_log", ".hoodie", "metadata/version-hint.text")) {
      if (exists(folder.resolve(log).toString(), access)) {
        throw new QueryException(
            SqlState.UNSUPPORTED,
            "'%s' has %s, so some of its files may hold old or deleted rows. Delta Lake, Hudi and Iceberg tables are not supported; a pattern reads the files regardless"
                .formatted(folder, log));
      }
    }
    Set<Path> found = new TreeSet<>();
    match(folder, List.of("**"), found, access);
    if (found.isEmpty()) {
      throw new QueryException(
          SqlState.UNKNOWN_TABLE, "The folder '" + folder + "' has no data files");
    }
    return List.copyOf(found);
  }

  private static boolean exists(String pattern, FileAccess access) {
    try {
      Path path = Path.of(pattern);
      return access.allows(path) && Files.exists(path);
    } catch (InvalidPathException wildcardsAreNoNames) {
      return false;
    }
  }

  private static void match(Path path, List<String> parts, Set<Path> found, FileAccess access) {
    access.check(path);
    if (parts.isEmpty()) {
      if (Files.isRegularFile(path)) {
        found.add(path);
      }
      return;
    }
    if (!Files.isDirectory(path)) {
      return;
    }
    String part = parts.get(0);
    List<String> rest = parts.subList(1, parts.size());
    if (part.equals("**")) {
      match(path, rest.isEmpty() ? List.of("*") : rest, found, access);
      for (Path child : children(path, "*", access)) {
        // A link could lead back to where it is.
        if (Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) {
          match(child, parts, found, access);
        }
      }
    } else if (WILDCARD.matcher(part).find()) {
      children(path, part, access).forEach(child -> match(child, rest, found, access));
    } else {
      match(path.resolve(part), rest, found, access);
    }
  }

  private static List<Path> children(Path folder, String glob, FileAccess access) {
    List<Path> children = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, glob)) {
      for (Path entry : entries) {
        String name = String.valueOf(entry.getFileName());
        boolean aside = name.startsWith(".") || MARKER.matcher(name).matches();
        if ((!aside || glob.charAt(0) == name.charAt(0)) && !access.hides(entry)) {
          children.add(entry);
        }
      }
    } catch (IOException e) {
      throw DataFile.failure(folder, e);
    } catch (DirectoryIteratorException e) {
      throw DataFile.failure(folder, requireNonNull(e.getCause()));
    }
    return children;
  }
}
