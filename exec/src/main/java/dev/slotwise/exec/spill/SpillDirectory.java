package dev.slotwise.exec.spill;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A private directory that is in use for as long as its lock file is locked. The operating system
 * drops the lock when the process dies, which is how a later engine knows that it may clean up.
 */
final class SpillDirectory {
  static final String PREFIX = "slotwise-spill-";
  private static final Pattern NAME = Pattern.compile(PREFIX + "\\d+-\\d+-\\d+");
  private static final String LOCK = "lock";
  private static final String SUFFIX = ".spill";
  private static final int ATTEMPTS = 10;

  private final Path path;
  private final FileChannel lock;
  private long nextFile;

  private SpillDirectory(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  static SpillDirectory create(Path parent) throws IOException {
    if (!Files.isDirectory(parent)) {
      Files.createDirectories(parent);
    }
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Path path = Files.createTempDirectory(parent, ownPrefix(), permissions(parent, "rwx------"));
      FileChannel lock = claim(path);
      if (lock != null) {
        return new SpillDirectory(path, lock);
      }
    }
    throw new IOException("other processes keep removing the new directory");
  }

  /** Returns null if another process took the directory for abandoned before it was locked. */
  private static @Nullable FileChannel claim(Path path) throws IOException {
    Path file = path.resolve(LOCK);
    FileChannel channel = null;
    boolean held = false;
    try {
      channel = FileChannel.open(file, Set.of(CREATE_NEW, WRITE), ownerOnly(path));
      held = channel.tryLock() != null && Files.exists(file, NOFOLLOW_LINKS);
      return held ? channel : null;
    } catch (NoSuchFileException e) {
      return null;
    } finally {
      if (!held) {
        if (channel != null) {
          channel.close();
        }
        Files.deleteIfExists(file);
        Files.deleteIfExists(path);
      }
    }
  }

  /** Tells this process from all others, even from one in a container with the same number. */
  private static String ownPrefix() {
    ProcessHandle self = ProcessHandle.current();
    long started = self.info().startInstant().map(Instant::toEpochMilli).orElse(0L);
    return PREFIX + self.pid() + "-" + started + "-";
  }

  static FileAttribute<?>[] ownerOnly(Path place) {
    return permissions(place, "rw-------");
  }

  private static FileAttribute<?>[] permissions(Path place, String mode) {
    return place.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))
        }
        : new FileAttribute<?>[0];
  }

  Path nextFile() {
    return path.resolve(nextFile++ + SUFFIX);
  }

  /** Returns whether it is gone. What is left is unlocked, so a later engine removes it. */
  boolean remove() {
    try (lock) {
      delete(path);
      return true;
    } catch (IOException | DirectoryIteratorException e) {
      return false;
    }
  }

  /** Removes this user's directories under {@code parent} whose process has died. */
  static void removeAbandoned(Path parent) {
    try (DirectoryStream<Path> entries =
        Files.newDirectoryStream(
            parent, entry -> NAME.matcher(String.valueOf(entry.getFileName())).matches())) {
      for (Path entry : entries) {
        // Closing any channel on a file drops this process's lock on it, so ours are never opened.
        if (!String.valueOf(entry.getFileName()).startsWith(ownPrefix())) {
          removeIfAbandoned(entry);
        }
      }
    } catch (IOException | DirectoryIteratorException ignored) {
      // A missing or unreadable parent matters only once something is spilled.
    }
  }

  private static void removeIfAbandoned(Path path) {
    try {
      if (!Files.isDirectory(path, NOFOLLOW_LINKS) || !isOwnedByThisUser(path)) {
        return;
      }
      Path file = path.resolve(LOCK);
      if (!Files.isRegularFile(file, NOFOLLOW_LINKS)) {
        // The lock file is made first and removed last, so this succeeds only on an empty one.
        Files.delete(path);
        return;
      }
      try (FileChannel channel = FileChannel.open(file, WRITE, NOFOLLOW_LINKS)) {
        if (channel.tryLock() != null) {
          delete(path);
        }
      }
    } catch (IOException | DirectoryIteratorException | OverlappingFileLockException ignored) {
      // Another engine is removing it, or it is not ours to remove.
    }
  }

  private static boolean isOwnedByThisUser(Path path) throws IOException {
    // A container's user may have no name, but Linux always shows who owns the process.
    Path process = Path.of("/proc/self");
    return Files.getOwner(path, NOFOLLOW_LINKS)
        .equals(
            Files.isDirectory(process)
                ? Files.getOwner(process)
                : path.getFileSystem()
                    .getUserPrincipalLookupService()
                    .lookupPrincipalByName(System.getProperty("user.name")));
  }

  private static void delete(Path path) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(path, "*" + SUFFIX)) {
      for (Path file : files) {
        Files.deleteIfExists(file);
      }
    }
    Files.deleteIfExists(path.resolve(LOCK));
    Files.deleteIfExists(path);
  }
}
