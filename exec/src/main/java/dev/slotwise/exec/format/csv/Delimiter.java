package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.file.DataFile;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** What separates fields: a character and, if {@code padded}, any spaces after it. */
record Delimiter(byte symbol, boolean padded) {
  /** The first wins a tie. Commas are last, because they also occur in numbers and in prose. */
  private static final String CANDIDATES = "\t;|,";

  private static final int SAMPLED_RECORDS = 200;

  /** Finds the delimiter that gives the first records the most even number of fields. */
  static Delimiter detect(Records records, DataFile file, long start) {
    Delimiter best = new Delimiter((byte) ',', false);
    double bestScore = 0;
    for (byte symbol : CANDIDATES.getBytes(StandardCharsets.US_ASCII)) {
      records.seek(file, start, new Delimiter(symbol, false));
      Delimiter candidate = new Delimiter(symbol, isPadded(records));
      records.seek(file, start, candidate);
      double score = score(records);
      if (score > bestScore) {
        best = candidate;
        bestScore = score;
      }
    }
    return best;
  }

  /** Whether the first record has delimiters, and a space after each. */
  private static boolean isPadded(Records records) {
    try {
      int fields = Math.min(records.nextFilled(), Records.MOST_FIELDS);
      return fields > 1
          && IntStream.range(1, fields)
              .allMatch(i -> !records.isQuoted(i) && records.text(i, 1).equals(" "));
    } catch (QueryException e) {
      // Scoring meets the same error.
      return false;
    }
  }

  private static double score(Records records) {
    List<Integer> widths = new ArrayList<>();
    boolean malformed = false;
    try {
      for (int fields; widths.size() < SAMPLED_RECORDS && (fields = records.nextFilled()) > 0; ) {
        widths.add(fields);
      }
    } catch (QueryException e) {
      // Evidence against this delimiter. If it still wins, the error is met again and reported.
      malformed = true;
    }
    if (widths.isEmpty()) {
      return 0;
    }
    int first = widths.get(0);
    double tried = widths.size() + (malformed ? 1 : 0);
    double evenness =
        widths.stream()
                .distinct()
                .filter(width -> width > 1)
                .mapToInt(width -> Collections.frequency(widths, width))
                .max()
                .orElse(0)
            / tried;
    if (first > 1) {
      return evenness + Collections.frequency(widths, first) / tried;
    }
    // Rows under a title must not pass for one column of text, so this wins and is then refused.
    return evenness > 0.5 ? evenness : 0;
  }

  @Override
  public String toString() {
    return (symbol == '\t' ? "\\t" : String.valueOf((char) symbol)) + (padded ? " " : "");
  }
}
