package dev.slotwise.exec.format.set;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.format.file.FileOptions;
import dev.slotwise.exec.type.Type;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The columns that files' paths give: one for each key of a key=value folder, and the path. */
final class PathColumns {

  private static final Set<String> NULL_MARKERS = Set.of("__HIVE_DEFAULT_PARTITION__", "NULL");
  private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");
  private static final Pattern DATE = Pattern.compile("(?!0000)\\d{4}-\\d\\d-\\d\\d");
  private static final Pattern DATETIME =
      Pattern.compile(DATE + "[ T]\\d\\d:\\d\\d:\\d\\d(\\.\\d{1,6})?");

  /** {@code values} has a boxed value or null for each file. */
  record PathColumn(String name, Type type, List<@Nullable Object> values) {}

  private PathColumns() {}

  static List<PathColumn> partitions(List<Path> files, FileOptions options) {
    boolean typed = options.flag("hive_types_autocast", true);
    if (!options.flag("hive_partitioning", true)) {
      return List.of();
    }
    Map<String, @Nullable String[]> texts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    List<String> keys = new ArrayList<>();
    for (int file = 0; file < files.size(); file++) {
      Path path = files.get(file).normalize();
      for (int i = 0; i < path.getNameCount() - 1; i++) {
        String[] pair = path.getName(i).toString().split("=", 2);
        if (pair.length == 2 && !pair[0].isBlank()) {
          String key = unescape(pair[0]);
          if (texts.putIfAbsent(key, new String[files.size()]) == null) {
            keys.add(key);
          }
          requireNonNull(texts.get(key))[file] =
              NULL_MARKERS.contains(pair[1]) ? null : unescape(pair[1]);
        }
      }
    }
    return keys.stream().map(key -> column(key, requireNonNull(texts.get(key)), typed)).toList();
  }

  /** The column of file names, if the options ask for one. */
  static @Nullable PathColumn fileName(List<Path> files, FileOptions options) {
    Object option = options.values().getOrDefault("filename", false);
    if (!(option instanceof Boolean) && !(option instanceof String name && !name.isBlank())) {
      throw options.wrong("filename", "TRUE, FALSE or a name for the column");
    }
    return option.equals(false)
        ? null
        : new PathColumn(
            option instanceof String name ? name : "filename",
            Type.STRING,
            files.stream().<@Nullable Object>map(Path::toString).toList());
  }

  private static String unescape(String text) {
    return ESCAPES
        .matcher(text)
        .replaceAll(escapes -> Matcher.quoteReplacement(decode(escapes.group())));
  }

  /** Escapes that are not UTF-8 stay as they are written. */
  private static String decode(String escapes) {
    byte[] bytes = HexFormat.of().parseHex(escapes.replace("%", ""));
    String text = new String(bytes, StandardCharsets.UTF_8);
    return Arrays.equals(text.getBytes(StandardCharsets.UTF_8), bytes) ? text : escapes;
  }

  private static PathColumn column(String key, @Nullable String[] texts, boolean typed) {
    if (typed && Arrays.stream(texts).anyMatch(Objects::nonNull)) {
      for (Type type : List.of(Type.INT64, Type.DATE, Type.DATETIME)) {
        if (Arrays.stream(texts).allMatch(text -> text == null || parse(text, type) != null)) {
          return new PathColumn(
              key,
              type,
              Arrays.stream(texts)
                  .<@Nullable Object>map(text -> text == null ? null : parse(text, type))
                  .toList());
        }
      }
    }
    return new PathColumn(key, Type.STRING, new ArrayList<>(Arrays.asList(texts)));
  }

  /** A number must be written as it prints, so that {@code 00501} keeps its zeros. */
  private static @Nullable Object parse(String text, Type type) {
    try {
      return switch (type.kind()) {
        case INT64 -> Long.valueOf(text).toString().equals(text) ? Long.valueOf(text) : null;
        case DATE -> DATE.matcher(text).matches() ? LocalDate.parse(text) : null;
        default ->
            DATETIME.matcher(text).matches() ? LocalDateTime.parse(text.replace(' ', 'T')) : null;
      };
    } catch (NumberFormatException | DateTimeException e) {
      return null;
    }
  }
}
