package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.file.DataFile;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Finds the delimiter that gives the first records the most even number of fields. */
final class Delimiters {
  /** The first wins a tie. Commas are last, because they also occur in numbers and in prose. */
  private static final String CANDIDATES = "\t;|,";

  private static final int SAMPLED_RECORDS = 200;

  private Delimiters() {}

  static byte detect(Records records, DataFile file, long start) {
    byte best = ',';
    double bestScore = 0;
    for (byte candidate : CANDIDATES.getBytes(StandardCharsets.US_ASCII)) {
      records.seek(file, start, candidate);
      double score = score(records);
      if (score > bestScore) {
        best = candidate;
        bestScore = score;
      }
    }
    return best;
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
}
