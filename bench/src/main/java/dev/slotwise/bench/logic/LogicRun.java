package dev.slotwise.bench.logic;

import dev.slotwise.Result;
import dev.slotwise.Session;
import dev.slotwise.Slotwise;
import dev.slotwise.SlotwiseException;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs a seeded sample of the queries of test files, and counts how they end. */
final class LogicRun {
  static final List<String> SELECTS =
      List.of("select1", "select2", "select3", "select4", "select5");

  /** The random groups, and the number of files in each. */
  private static final Map<String, Integer> GROUPS =
      Map.of("aggregates", 130, "expr", 120, "groupby", 14, "select", 127);

  final Map<Difference, Integer> differences = new EnumMap<>(Difference.class);
  final List<String> failures = new ArrayList<>();
  int passed;

  private final Random random;

  LogicRun(long seed) {
    this.random = new Random(seed);
  }

  /** Some files of each random group. */
  List<String> randomFiles(int count) {
    List<String> files = new ArrayList<>();
    new TreeMap<>(GROUPS)
        .forEach(
            (group, size) ->
                random
                    .ints(0, size)
                    .distinct()
                    .limit(Math.min(count, size))
                    .forEach(number -> files.add("random/" + group + "/slt_good_" + number)));
    return files;
  }

  /** Runs a file's statements, and about {@code most} of its queries. */
  void run(String file, int most) throws IOException, SQLException {
    List<LogicRecord> records = LogicRecord.read(file);
    double share = (double) most / records.stream().filter(LogicRecord::isQuery).count();
    try (Slotwise db = Slotwise.builder().slots(2).open();
        Session session = db.session();
        SecondOpinion duckDb = new SecondOpinion()) {
      session.set("query_timeout", "20s");
      for (LogicRecord each : records) {
        if (each.isQuery()) {
          if (random.nextDouble() < share) {
            query(file, each, session, duckDb);
          }
        } else if (!each.sql().matches("(?s)CREATE (UNIQUE )?INDEX .*")) {
          // Indexes and keys, which we do not have, change no answer.
          String statement = each.sql().replace(" PRIMARY KEY", "");
          session.execute(statement);
          duckDb.execute(statement);
        }
      }
    }
  }

  private void query(String file, LogicRecord query, Session session, SecondOpinion duckDb) {
    String outcome = "rows";
    List<String> found = List.of();
    try (Result result = session.query(query.sql())) {
      List<List<@Nullable Object>> rows = new ArrayList<>();
      result.forEach(
          row ->
              rows.add(
                  IntStream.range(0, row.size())
                      .<@Nullable Object>mapToObj(row::getObject)
                      .toList()));
      found = query.print(rows);
      if (found.equals(query.expected())) {
        passed++;
        return;
      }
    } catch (SlotwiseException e) {
      outcome = e.sqlState() + " " + String.valueOf(e.getMessage()).lines().findFirst().orElse("");
    }
    Optional<Difference> kind = Difference.explaining(query.sql(), outcome);
    List<String> second = kind.isPresent() && outcome.equals("rows") ? duckDb.answer(query) : found;
    if (kind.isPresent() && second.equals(found)) {
      differences.merge(kind.get(), 1, Integer::sum);
    } else {
      failures.add(
          "%s:%d: %s%n  expected %s, found %s %s%s"
              .formatted(
                  file,
                  query.line(),
                  query.sql(),
                  query.expected(),
                  outcome,
                  found,
                  second.equals(found) ? "" : ", and DuckDB has " + second));
    }
  }
}
