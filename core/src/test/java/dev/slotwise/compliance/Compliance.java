package dev.slotwise.compliance;

import dev.slotwise.compliance.CaseFile.Failure;
import dev.slotwise.compliance.CaseFile.Fault;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/**
 * Runs case files and prints what fails: {@code Compliance [--sql] [--rewrite] [PATTERN...]}, from
 * the project's root, on core's test class path. A pattern is a file's name without its suffix, in
 * which {@code *} stands for anything. {@code --sql} also prints the queries that were refused, and
 * {@code --rewrite} rewrites the files' lists of {@link KnownFailures}.
 */
public final class Compliance {
  private static final int MOST_CHARACTERS = 700;

  private Compliance() {}

  public static void main(String[] arguments) throws IOException {
    List<String> flags = Arrays.asList(arguments);
    String pattern =
        flags.stream()
            .filter(argument -> !argument.startsWith("--"))
            .map(glob -> glob.replace("*", ".*"))
            .collect(Collectors.joining("|"));
    int cases = 0;
    int passed = 0;
    int wrongCases = 0;
    Map<Fault, Integer> faults = new EnumMap<>(Fault.class);
    for (CaseFile file : CaseFile.matching(pattern.isEmpty() ? ".*" : pattern)) {
      CaseFile.Outcome outcome = file.run();
      KnownFailures known = new KnownFailures(file);
      int right = outcome.cases() - outcome.failures().size();
      System.out.printf("== %s: %d of %d%n", file.name(), right, outcome.cases());
      outcome.setups().forEach(message -> System.out.println("SETUP " + message));
      for (Failure failure : outcome.failures()) {
        if (known.hasReason(failure)) {
          wrongCases++;
        } else {
          faults.merge(failure.fault(), 1, Integer::sum);
          System.out.println(describe(failure, flags.contains("--sql")));
        }
      }
      cases += outcome.cases();
      passed += right;
      if (flags.contains("--rewrite")) {
        known.rewrite(outcome.failures());
      }
    }
    System.out.printf(
        "Passed %d of %d (%.1f%%). Failed: %s, and %d listed with a reason.%n",
        passed, cases, 100.0 * passed / cases, faults, wrongCases);
  }

  static String describe(Failure failure, boolean withSql) {
    String detail =
        failure
            .detail()
            .lines()
            .map(line -> StringUtils.abbreviate(line, MOST_CHARACTERS))
            .collect(Collectors.joining("\n  "));
    String head = failure.fault() + " " + failure.name() + ":";
    return failure.fault() == Fault.REFUSAL && !withSql
        ? head + " " + detail
        : String.join(
            "\n  ",
            head,
            StringUtils.abbreviate(StringUtils.normalizeSpace(failure.sql()), MOST_CHARACTERS),
            detail);
  }
}
