package dev.slotwise.compliance;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Fails on a case that fails and is not among the {@link KnownFailures}. {@code
 * -Dslotwise.googlesql=REGEX} chooses files; {@link Compliance} rewrites the lists.
 */
class ComplianceTest {
  @TestFactory
  Stream<DynamicTest> onlyKnownCasesFail() throws IOException {
    assumeTrue(Files.isDirectory(CaseFile.FOLDER), "shared data is absent: " + CaseFile.FOLDER);
    return CaseFile.matching(System.getProperty("slotwise.googlesql", ".*")).stream()
        .map(file -> DynamicTest.dynamicTest(file.name(), () -> check(file)));
  }

  private static void check(CaseFile file) throws IOException {
    KnownFailures known = new KnownFailures(file);
    List<String> unexpected =
        file.run().failures().stream()
            .filter(failure -> !known.excuses(failure))
            .map(failure -> Compliance.describe(failure, true))
            .toList();
    assertTrue(unexpected.isEmpty(), () -> file.name() + "\n" + String.join("\n", unexpected));
  }
}
