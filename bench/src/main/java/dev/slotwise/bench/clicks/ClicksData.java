package dev.slotwise.bench.clicks;

import static java.util.Objects.requireNonNull;

import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.tpc.TpcData;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The table {@code hits}, and the queries over it. */
public record ClicksData(String folder, long rows) implements TpcData {
  private static final long ROWS_AT_SCALE_1 = 5_000_000;
  private static final long FEWEST_ROWS = 1000;

  static long rowsAt(double scale) {
    return Math.max(FEWEST_ROWS, Math.round(scale * ROWS_AT_SCALE_1));
  }

  /** Makes the file, unless {@code dataDirectory} holds it. */
  static ClicksData ensure(Path dataDirectory, double scale) throws IOException, SQLException {
    ClicksData data = new ClicksData(TpcData.folder(dataDirectory, "clicks", scale), rowsAt(scale));
    Path file = data.file("hits");
    if (!Files.exists(file)) {
      System.err.println("Generating " + file);
      try (Connection duckDb = Engines.duckDb(Map.of(), dataDirectory)) {
        Engines.execute(
            duckDb, resource("hits.sql").replace("ROW_COUNT", Long.toString(data.rows)));
        TpcData.write(duckDb, "FROM generated", file);
      }
    }
    return data;
  }

  /** The queries for a table of so many rows. */
  static List<Query> queries(long rows) throws IOException {
    return Pattern.compile("(?m)^-- name: ")
        .splitAsStream(resource("queries.sql").replace("NEARLY_ALL", Long.toString(rows - 100)))
        .skip(1)
        .map(text -> text.split("\n", 2))
        .map(parts -> Query.parse(parts[0], parts[1]))
        .toList();
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(ClicksData.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  @Override
  public List<String> tables() {
    return List.of("hits");
  }
}
