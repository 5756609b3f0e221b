package dev.slotwise.exec.format.file;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.io.File;
import java.io.IOException;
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

  private Glob() {}

  /** The files in order of their paths. A file of exactly that name wins over the pattern. */
  public static List<Path> expand(String pattern, FileAccess access) {
    try {
      var wildcard = WILDCARD.matcher(pattern);
      if (!wildcard.find() || isFile(pattern, access)) {
        return List.of(access.check(Path.of(pattern)));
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

  private static boolean isFile(String pattern, FileAccess access) {
    try {
      Path path = Path.of(pattern);
      return access.allows(path) && Files.isRegularFile(path);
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
        boolean dotted = String.valueOf(entry.getFileName()).startsWith(".");
        if ((glob.startsWith(".") || !dotted) && !access.hides(entry)) {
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
