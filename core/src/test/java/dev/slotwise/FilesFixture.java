package dev.slotwise;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** A folder for each test, which {@code ~} stands for in SQL. */
abstract class FilesFixture extends ApiFixture {
  @TempDir Path folder;

  String placed(String sql) {
    return sql.replace("~", folder.toString());
  }

  long run(String sql) {
    return session.execute(placed(sql));
  }

  List<String> read(String sql) {
    return rows(placed(sql));
  }

  /** Writes a query's rows to a file, in new folders if need be. */
  void save(String name, String query) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    run("COPY (" + query + ") TO '~/" + name + "'");
  }

  /** Each column as {@code name TYPE}. */
  List<String> columns(String from) {
    try (Result result = session.query(placed("SELECT * FROM " + from + " LIMIT 0"))) {
      return result.columns().stream()
          .map(column -> column.name() + " " + column.typeName())
          .toList();
    }
  }

  List<String> listing() {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
