package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.format.spelling.Category;
import dev.slotwise.exec.format.spelling.Profile;
import dev.slotwise.exec.format.spelling.Words;
import dev.slotwise.exec.format.text.TextFile;
import dev.slotwise.exec.format.text.Texts;
import dev.slotwise.exec.format.text.Warnings;
import dev.slotwise.exec.memory.OffHeap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the files of a set show about the column of one name. */
final class Evidence {
  /** Hardly anybody means these as text. PostgreSQL and MySQL write the first for NULL. */
  private static final String DUMPED_NULL = "\\N";

  private static final Set<String> LIKELY_NULLS =
      Set.of("NULL", "null", "NA", "N/A", "n/a", "#N/A");

  private static final int LONGEST_LIKELY_NULL = 4;

  final String name;
  final Profile profile;
  private final TextFile file;
  private final Map<Long, String> bareWords = new LinkedHashMap<>();
  private long filled;
  private long bytes;
  private boolean allQuoted = true;
  private boolean allCodes = true;

  Evidence(String name, Profile profile, TextFile file) {
    this.name = name;
    this.profile = profile;
    this.file = file;
  }

  /** The number of values that are not empty. */
  long filled() {
    return filled;
  }

  long bytes() {
    return bytes;
  }

  /** Adds a field as it is written if it is no news, and returns whether it did. */
  boolean addUsual(long data, int length) {
    if (length <= 0) {
      return true;
    }
    boolean usual =
        profile.isPlainlyText()
            ? length > LONGEST_LIKELY_NULL || !Words.isMissing(data, length)
            : !allQuoted && profile.addUsual(data, length);
    bytes += usual ? length : 0;
    filled += usual ? 1 : 0;
    return usual;
  }

  void add(Cell cell, byte @Nullable [] nullText) {
    bytes += cell.length;
    boolean isNull = cell.is(nullText);
    cell.trim();
    if (cell.length == 0) {
      return;
    }
    filled++;
    if (isNull || cell.is(nullText)) {
      return;
    }
    if (profile.add(cell.data, cell.length) != Category.MISSING) {
      allQuoted &= cell.quoted;
      allCodes = allCodes && isCode(cell);
    } else if (!cell.quoted && bareWords.size() < 8) {
      bareWords.computeIfAbsent(
          Words.pack(cell.data, cell.length), word -> Texts.decode(cell.data, cell.length));
    }
  }

  void warnOfNoValues(Warnings warnings) {
    warnings.aboutColumn(
        file,
        name,
        "no values",
        "has no value in the first rows, so it was read as STRING. To detect its type from every"
            + " row, set sample_size => -1");
  }

  private static boolean isCode(Cell cell) {
    for (int i = 0; i < cell.length; i++) {
      if (OffHeap.getByte(cell.data + i) < 'A' || OffHeap.getByte(cell.data + i) > 'Z') {
        return false;
      }
    }
    return cell.length >= 2 && cell.length <= 5;
  }

  /**
   * The words that are NULL in a column of text: those that the file's other columns use so, and
   * those that alone are not quoted. Among codes in capitals, NA is Namibia or North America.
   */
  Set<Long> nullWords(Set<Long> ofTypedColumns, Warnings warnings) {
    Set<Long> words = new HashSet<>(ofTypedColumns);
    words.add(Words.pack(DUMPED_NULL));
    boolean hasValues = !profile.isEmpty();
    if (hasValues && allQuoted) {
      bareWords.forEach(
          (word, text) -> words.addAll(LIKELY_NULLS.contains(text) ? Set.of(word) : Set.of()));
    }
    boolean codes = hasValues && allCodes && (!allQuoted || bareWords.isEmpty());
    if (codes) {
      words.remove(Words.pack("NA"));
    }
    bareWords.forEach(
        (word, text) -> {
          if (!words.contains(word)
              && LIKELY_NULLS.contains(text)
              && !(codes && text.equals("NA"))) {
            warnings.aboutColumn(
                file,
                name,
                "kept word",
                "has '%s', which was kept as text. To read it as NULL, set nullstr => '%1$s'"
                    .formatted(text));
          }
        });
    return words;
  }
}
