package dev.slotwise.cli;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sun.misc.Unsafe;

/**
 * Makes arguments and file names UTF-8 under a locale that is not, such as a container's. The JVM
 * fixes their encoding before {@code main} and has no switch for it. A second JVM with a better
 * locale would outlive a killed first one, and keep its database locked.
 */
final class Utf8Locale {
  private static final String PROPERTY = "sun.jnu.encoding";
  private static final Path SELF = Path.of("/proc/self");

  private Utf8Locale() {}

  /** The arguments as they were typed; null if characters are lost and cannot be had again. */
  static String @Nullable [] adopt(String[] arguments) {
    String encoding = System.getProperty(PROPERTY, "UTF-8");
    if (encoding.equals("UTF-8")) {
      return arguments;
    }
    try {
      String[] typed = reread(arguments, Charset.forName(encoding));
      encodeFileNames();
      return typed;
    } catch (IOException | ReflectiveOperationException | RuntimeException unavailable) {
      return Arrays.stream(arguments).anyMatch(argument -> argument.contains("\uFFFD"))
          ? null
          : arguments;
    }
  }

  /** The program's arguments are the last of the process's, unless they came from an @file. */
  private static String[] reread(String[] arguments, Charset used) throws IOException {
    String line = Files.readString(SELF.resolve("cmdline"), StandardCharsets.ISO_8859_1);
    String[] all = line.substring(0, line.length() - 1).split("\0", -1);
    String[] typed = new String[arguments.length];
    for (int i = 0; i < typed.length; i++) {
      byte[] bytes = all[all.length - typed.length + i].getBytes(StandardCharsets.ISO_8859_1);
      if (!new String(bytes, used).equals(arguments[i])) {
        throw new IOException("the arguments are not those of the process");
      }
      String text = new String(bytes, StandardCharsets.UTF_8);
      typed[i] =
          Arrays.equals(text.getBytes(StandardCharsets.UTF_8), bytes) ? text : lost(arguments[i]);
    }
    return typed;
  }

  /** What is not UTF-8 stays as the locale has it, if that could read it. */
  private static String lost(String decoded) throws IOException {
    if (decoded.contains("\uFFFD")) {
      throw new IOException("an argument is neither UTF-8 nor in the locale's encoding");
    }
    return decoded;
  }

  private static void encodeFileNames() throws ReflectiveOperationException, IOException {
    Field instance = Unsafe.class.getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    Unsafe unsafe = (Unsafe) instance.get(null);
    Field charset = Class.forName("sun.nio.fs.Util").getDeclaredField("jnuEncoding");
    if (charset.getType() != Charset.class) {
      throw new NoSuchFieldException(charset.toString());
    }
    unsafe.putObjectVolatile(
        unsafe.staticFieldBase(charset), unsafe.staticFieldOffset(charset), StandardCharsets.UTF_8);

    // Relative paths are resolved against the working directory as it was first decoded.
    if (System.getProperty("user.dir").chars().allMatch(c -> c < 0x80 && c != '?')) {
      return;
    }
    String working = Files.readSymbolicLink(SELF.resolve("cwd")).toString();
    FileSystem files = FileSystems.getDefault();
    Field directory = files.getClass().getSuperclass().getDeclaredField("defaultDirectory");
    if (directory.getType() == byte[].class) {
      unsafe.putObjectVolatile(
          files, unsafe.objectFieldOffset(directory), working.getBytes(StandardCharsets.UTF_8));
    }
  }
}
