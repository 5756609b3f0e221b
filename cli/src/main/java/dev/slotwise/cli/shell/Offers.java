package dev.slotwise.cli.shell;

import dev.slotwise.cli.print.TerminalText;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jline.reader.Candidate;

/** Collects the completions that start with what was typed, spelt as they must be inserted. */
final class Offers {
  private final String typed;
  private final String prefix;
  private final boolean googleSql;
  private final Map<String, Candidate> candidates = new TreeMap<>();

  Offers(String typed, boolean googleSql) {
    this.typed = typed;
    this.prefix = typed.startsWith("`") || typed.startsWith("\"") ? typed.substring(1) : typed;
    this.googleSql = googleSql;
  }

  boolean hasPrefix() {
    return !prefix.isEmpty();
  }

  boolean isEmpty() {
    return candidates.isEmpty();
  }

  Collection<Candidate> candidates() {
    return candidates.values();
  }

  void keyword(String word) {
    if (matches(word)) {
      add(inTypedCase(word), inTypedCase(word), true);
    }
  }

  void function(String name) {
    if (matches(name)) {
      add(inTypedCase(name) + "(", inTypedCase(name) + "(", false);
    }
  }

  void name(String name, String suffix) {
    if (matches(name)) {
      add(Words.written(name, googleSql) + suffix, name + suffix.replace(" = ", ""), false);
    }
  }

  /** The entries of a folder. {@code closing} follows a file's name. */
  void files(String folder, boolean inString, String closing) {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(Path.of(folder))) {
      for (Path entry : entries) {
        String name = String.valueOf(entry.getFileName());
        if (name.startsWith(typed) && (!typed.isEmpty() || !name.startsWith("."))) {
          String written = inString ? name.replace("'", googleSql ? "\\'" : "''") : name;
          boolean isFolder = Files.isDirectory(entry);
          add(written + (isFolder ? "/" : closing), name + (isFolder ? "/" : ""), false);
        }
      }
    } catch (IOException | DirectoryIteratorException | InvalidPathException e) {
      // A folder that cannot be listed has nothing to offer.
    }
  }

  private boolean matches(String name) {
    return name.regionMatches(true, 0, prefix, 0, prefix.length());
  }

  private String inTypedCase(String word) {
    boolean lower = hasPrefix() && prefix.equals(prefix.toLowerCase(Locale.ROOT));
    return lower ? word.toLowerCase(Locale.ROOT) : word;
  }

  private void add(String inserted, String listed, boolean thenSpace) {
    candidates.putIfAbsent(
        inserted,
        new Candidate(inserted, TerminalText.visible(listed), null, null, null, null, thenSpace));
  }
}
