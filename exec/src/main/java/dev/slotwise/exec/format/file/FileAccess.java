package dev.slotwise.exec.format.file;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The files that a statement may reach. Every path that SQL names, or that is found by listing a
 * folder, goes through {@link #check} before anything else asks the file system about it.
 *
 * <p>A path is followed one name at a time, and refused at the first step that leaves the allowed
 * folders and the way to them. So the answer never depends on what exists outside. Immutable.
 */
public final class FileAccess {
  /** Whatever the process can reach. */
  public static final FileAccess ANY = new FileAccess(null, Set.of(), List.of());

  /** As Linux has it. */
  private static final int MOST_LINKS = 40;

  /** The entries of a folder whose names start with a prefix, and all below them. */
  private record Closed(Path folder, String prefix) {
    boolean holds(Path place) {
      return place.startsWith(folder)
          && (prefix.isEmpty() || folder.relativize(place).toString().startsWith(prefix));
    }
  }

  /** Free of links; null if everything is allowed. */
  private final @Nullable List<Path> roots;

  /** What lies on the way to the roots and to the working directory, and so is no secret. */
  private final Set<Path> approaches;

  private final List<Closed> closed;

  private FileAccess(@Nullable List<Path> roots, Set<Path> approaches, List<Closed> closed) {
    this.roots = roots;
    this.approaches = approaches;
    this.closed = closed;
  }

  /** Allows these folders or files, wherever their links lead now. They need not exist. */
  public static FileAccess under(List<Path> allowed) {
    Set<Path> approaches = new HashSet<>();
    resolveTrusted(Path.of(""), approaches);
    List<Path> roots = allowed.stream().map(path -> resolveTrusted(path, approaches)).toList();
    return new FileAccess(roots, approaches, List.of());
  }

  /**
   * Closes the engine's own files: the entries of a folder whose names start with {@code prefix}.
   * An allowed path that itself lies among them stays allowed.
   */
  public FileAccess except(Path folder, String prefix) {
    List<Closed> more = new ArrayList<>(closed);
    more.add(new Closed(destination(folder), prefix));
    return new FileAccess(roots, approaches, List.copyOf(more));
  }

  /** Returns {@code path}, which need not exist, if it may be read, listed or written. */
  public Path check(Path path) {
    if (!allows(path)) {
      throw new QueryException(
          SqlState.NOT_PERMITTED,
          "A restricted connection cannot reach '%s', which is outside allowed_paths"
              .formatted(path.toString().isEmpty() ? "." : path));
    }
    return path;
  }

  public boolean allows(Path path) {
    if (roots == null) {
      return true;
    }
    Path place = resolve(path, step -> approaches.contains(step) || isOpen(step));
    return place != null && isOpen(place);
  }

  /** Whether an entry of an allowed folder is the engine's own, which a listing leaves out. */
  public boolean hides(Path entry) {
    Path place = closed.isEmpty() ? null : resolve(entry, step -> true);
    return place != null
        && closed.stream().anyMatch(area -> area.holds(place))
        && !Files.isSymbolicLink(entry)
        && !isOpen(place);
  }

  /** Where a path leads, through links and {@code ..}. It need not exist. */
  public static Path destination(Path path) {
    return resolveTrusted(path, new HashSet<>());
  }

  private boolean isOpen(Path place) {
    return roots == null || roots.stream().anyMatch(root -> reaches(root, place));
  }

  private boolean reaches(Path root, Path place) {
    return place.startsWith(root)
        && closed.stream()
            .noneMatch(
                area -> area.holds(place) && (root.equals(area.folder) || !area.holds(root)));
  }

  private static Path resolveTrusted(Path path, Set<Path> steps) {
    Path place =
        resolve(
            path,
            step -> {
              steps.add(step);
              return true;
            });
    if (place == null) {
      throw new QueryException(SqlState.IO, "Cannot follow the links in '" + path + "'");
    }
    return place;
  }

  /** Where a path leads; null if a step is refused, or its links cannot be followed. */
  private static @Nullable Path resolve(Path path, Predicate<Path> mayVisit) {
    Path absolute = path.toAbsolutePath();
    Deque<Path> names = new ArrayDeque<>();
    absolute.forEach(names::add);
    Path place = absolute.getRoot();
    int links = 0;
    while (place != null && !names.isEmpty()) {
      String name = names.remove().toString();
      if (name.equals("..")) {
        place = place.getParent() == null ? place : place.getParent();
      } else if (!name.equals(".") && !name.isEmpty()) {
        Path next = place.resolve(name);
        if (!mayVisit.test(next)) {
          return null;
        }
        if (!Files.isSymbolicLink(next)) {
          place = next;
          continue;
        }
        Path target = ++links > MOST_LINKS ? null : targetOf(next);
        if (target == null) {
          return null;
        }
        for (int i = target.getNameCount() - 1; i >= 0; i--) {
          names.addFirst(target.getName(i));
        }
        place = target.isAbsolute() ? target.getRoot() : place;
      }
    }
    return place;
  }

  private static @Nullable Path targetOf(Path link) {
    try {
      return Files.readSymbolicLink(link);
    } catch (IOException e) {
      return null;
    }
  }
}
