package dev.slotwise.compliance;

import dev.slotwise.compliance.CaseFile.Failure;
import dev.slotwise.compliance.CaseFile.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The list of one file's cases that are known to fail, one a line. A bare name excuses only a
 * refusal. Wrong rows or a wrong error need {@code name # why the case itself is wrong}.
 */
final class KnownFailures {
  private static final String MARK = " # ";

  private final Path list;
  private final Map<String, String> reasons = new HashMap<>();

  KnownFailures(CaseFile file) throws IOException {
    Path module = Path.of(Files.isDirectory(Path.of("core")) ? "core" : "");
    list = module.resolve("src/test/resources/googlesql/" + file.name() + ".failures");
    for (String line : Files.exists(list) ? Files.readAllLines(list) : List.<String>of()) {
      String[] parts = line.split(MARK, 2);
      reasons.put(parts[0].strip(), parts.length > 1 ? parts[1].strip() : "");
    }
  }

  boolean excuses(Failure failure) {
    return hasReason(failure)
        || (failure.fault() == Fault.REFUSAL && reasons.containsKey(failure.name()));
  }

  boolean hasReason(Failure failure) {
    return !reasons.getOrDefault(failure.name(), "").isEmpty();
  }

  /** Lists the refusals, and the other failures that already have a reason. */
  void rewrite(List<Failure> failures) throws IOException {
    List<String> lines =
        failures.stream()
            .filter(failure -> failure.fault() == Fault.REFUSAL || hasReason(failure))
            .map(f -> f.name() + (hasReason(f) ? MARK + reasons.get(f.name()) : ""))
            .toList();
    if (lines.isEmpty()) {
      Files.deleteIfExists(list);
    } else {
      Files.createDirectories(list.getParent());
      Files.write(list, lines);
    }
  }
}
