package dev.slotwise;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A database folder for each test, and an engine on it that the test can close and open again. */
abstract class FolderFixture {
  @TempDir Path parent;
  Path folder;
  Slotwise db;
  Session session;

  @BeforeEach
  void openFirst() {
    folder = parent.resolve("db");
    open();
  }

  @AfterEach
  void close() {
    db.close();
  }

  Slotwise.Builder builder() {
    return Slotwise.builder().directory(folder).slots(2).memoryLimit("256MB").set("jmx", "false");
  }

  void open() {
    reopen(builder());
  }

  void reopen(Slotwise.Builder builder) {
    if (db != null) {
      db.close();
    }
    db = builder.open();
    session = db.session();
  }

  void run(String script) {
    session.script(script).forEach(Prepared::execute);
  }

  List<String> rows(String sql) {
    return ApiFixture.rows(session.query(sql));
  }

  void awaitCompaction() {
    db.engine().compactor().idle().join();
  }

  List<Path> segments() {
    return files().stream().filter(file -> file.toString().endsWith(".parquet")).toList();
  }

  List<Path> files() {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
