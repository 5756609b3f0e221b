package dev.slotwise.cli.run;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.stream.IntStream;

/**
 * Statements to run, and what an error needs to say where they came from.
 *
 * @param origin the file, or empty
 * @param start where the text lies in a longer input
 */
public record Script(String text, String origin, Start start) {
  /**
   * What comes before a text in its input.
   *
   * @param addedLines the lines at the head of the text that are not part of the input
   */
  record Start(long lines, long columns, long statements, int addedLines) {
    static final Start FIRST = new Start(0, 0, 0, 0);
  }

  /** Input that cannot be read as text. The message is for the user. */
  public static final class Unreadable extends Exception {
    private static final long serialVersionUID = 1;

    Unreadable(String message) {
      super(message);
    }

    static Unreadable notUtf8(String source, long line) {
      return new Unreadable(source + " is not UTF-8, at line " + line);
    }
  }

  public static Script of(String text) {
    return new Script(text, "", Start.FIRST);
  }

  public static Script read(Path file) throws Unreadable {
    try {
      return new Script(decode(Files.readAllBytes(file), file), file.toString(), Start.FIRST);
    } catch (NoSuchFileException e) {
      throw new Unreadable("There is no file " + file);
    } catch (AccessDeniedException e) {
      throw new Unreadable("Cannot read " + file + ": permission denied");
    } catch (IOException e) {
      throw new Unreadable("Cannot read " + file + ": " + e.getMessage());
    }
  }

  private static String decode(byte[] bytes, Path file) throws Unreadable {
    ByteBuffer input = ByteBuffer.wrap(bytes);
    try {
      String text = StandardCharsets.UTF_8.newDecoder().decode(input).toString();
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      long line = 1 + IntStream.range(0, input.position()).filter(i -> bytes[i] == '\n').count();
      throw Unreadable.notUtf8(file.toString(), line);
    }
  }
}
