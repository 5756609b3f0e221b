package dev.slotwise.compliance;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slotwise.Column;
import dev.slotwise.Result;
import dev.slotwise.Row;
import dev.slotwise.Session;
import dev.slotwise.Slotwise;
import dev.slotwise.SlotwiseException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One file of cases, which run in order on a fresh database. */
record CaseFile(Path path) {
  static final Path FOLDER =
      Path.of(System.getProperty("slotwise.shared", "../shared"), "data", "googlesql");

  private static final String SUFFIX = ".jsonl";

  /** How a case failed. */
  enum Fault {
    /** An error of class 0A or 42, where the case expects rows or an error of class 22. */
    REFUSAL,
    WRONG_ERROR,
    /** Other rows or types, or rows in place of an error. */
    WRONG_ROWS
  }

  record Failure(String name, Fault fault, String sql, String detail) {}

  /** {@code setups} has the messages of the setup statements that failed. */
  record Outcome(int cases, List<Failure> failures, List<String> setups) {}

  /** The files whose names, without the suffix, match a regular expression. */
  static List<CaseFile> matching(String pattern) throws IOException {
    try (Stream<Path> files = Files.list(FOLDER)) {
      return files
          .filter(file -> file.toString().endsWith(SUFFIX))
          .sorted()
          .map(CaseFile::new)
          .filter(file -> file.name().matches(pattern))
          .toList();
    }
  }

  String name() {
    return path.getFileName().toString().replace(SUFFIX, "");
  }

  Outcome run() throws IOException {
    ObjectMapper json = new ObjectMapper();
    List<Failure> failures = new ArrayList<>();
    List<String> setups = new ArrayList<>();
    int cases = 0;
    try (Slotwise db = Slotwise.builder().slots(2).memoryLimit("512MB").open();
        Session session = db.session()) {
      session.set("dialect", "googlesql");
      session.set("query_timeout", "60s");
      for (String line : Files.readAllLines(path)) {
        JsonNode each = json.readTree(line);
        session.set("time_zone", each.path("time_zone").asText("UTC"));
        if (!each.has("setup")) {
          cases++;
          check(each, session).ifPresent(failures::add);
          continue;
        }
        try {
          session.execute(each.get("setup").asText());
        } catch (SlotwiseException e) {
          setups.add(describe(e));
        }
      }
    }
    return new Outcome(cases, failures, setups);
  }

  private static Optional<Failure> check(JsonNode each, Session session) {
    List<Row> rows = new ArrayList<>();
    List<Column> columns;
    try (Result result = session.query(each.get("sql").asText())) {
      columns = result.columns();
      result.forEach(rows::add);
    } catch (SlotwiseException e) {
      if (each.has("error") && e.sqlState().startsWith("22")) {
        return Optional.empty();
      }
      boolean refused = e.sqlState().matches("(0A|42).*");
      return failure(each, refused ? Fault.REFUSAL : Fault.WRONG_ERROR, describe(e));
    }
    Cells cells = new Cells(each.path("display").asBoolean());
    if (each.has("rows")
        && Cells.pair(each.get("rows"), rows, each.get("ordered").asBoolean(), cells::same)) {
      return !each.has("types") || Cells.pair(each.get("types"), columns, true, CaseFile::isOfType)
          ? Optional.empty()
          : failure(
              each, Fault.WRONG_ROWS, "expected " + each.get("types") + "\nfound    " + columns);
    }
    return failure(
        each,
        Fault.WRONG_ROWS,
        "expected %s\nfound    %s"
            .formatted(each.has("rows") ? each.get("rows") : "an error", Cells.text(rows)));
  }

  private static boolean isOfType(JsonNode type, Column column) {
    String kind = type.asText().replaceFirst("<.*", "");
    return kind.replace("DOUBLE", "FLOAT64")
        .replace("NUMERIC", "DECIMAL")
        .equals(column.type().name());
  }

  private static Optional<Failure> failure(JsonNode each, Fault fault, String detail) {
    return Optional.of(
        new Failure(each.get("name").asText(), fault, each.get("sql").asText(), detail));
  }

  /** The first line of the message, and where an internal error arose. */
  private static String describe(SlotwiseException failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return failure.sqlState()
        + " "
        + String.valueOf(failure.getMessage()).lines().findFirst().orElse("")
        + Arrays.stream(root.getStackTrace())
            .limit(failure.sqlState().startsWith("XX") ? 6 : 0)
            .map(frame -> "\n    at " + frame)
            .collect(Collectors.joining());
  }
}
