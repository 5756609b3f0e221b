package dev.slotwise.exec.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class FileTablesTest {
  private final FileTables tables = new FileTables();

  @TempDir Path folder;

  private Table open(String pattern) {
    return tables.open(null, folder + "/" + pattern, Map.of());
  }

  private void write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), text);
  }

  @Test
  void aTableLastsUntilItsFilesChange() throws IOException {
    write("a.csv", "n\n1\n");
    Table first = open("*.csv");
    assertThat(open("*.csv")).isSameAs(first);
    write("b.csv", "n\n2.5\n");
    assertThat(TableRows.of(open("*.csv"))).hasToString("[[1.0], [2.5]]");
    write("a.csv", "n\n10\n");
    assertThat(TableRows.of(open("*.csv"))).hasToString("[[10.0], [2.5]]");
    assertThatThrownBy(() -> TableRows.of(first)).hasMessageContaining("changed");
  }

  @Test
  void globsMatchInOrderAndPassOverHiddenFiles() throws IOException {
    write("x/2/b.csv", "n\n2\n");
    write("x/1/a.csv", "n\n1\n");
    write("x/1/.a.csv", "n\n9\n");
    write("x/1/empty.csv", "");
    write("[c].csv", "n\n3\n");
    assertThat(TableRows.of(open("x/*/*.csv"))).hasToString("[[1], [2]]");
    assertThat(TableRows.of(open("**/*.csv"))).hasToString("[[3], [1], [2]]");
    assertThat(TableRows.of(open("[c].csv"))).hasToString("[[3]]");
    assertThatThrownBy(() -> open("*.tsv")).hasMessageContaining("No file matches");
    assertThatThrownBy(() -> open("none.csv")).hasMessageContaining("There is no file");
    write("x/_SUCCESS", "done");
    write("x/_temporary/0/c.csv", "n\n8\n");
    assertThat(TableRows.of(open("x"))).hasToString("[[1], [2]]");
    assertThat(TableRows.of(open("x/**"))).hasToString("[[1], [2]]");
    write("x/notes.json", "{}");
    assertThatThrownBy(() -> open("x"))
        .hasMessageContainingAll("a.csv", "notes.json", "one format");
    write("x/_delta_log/0.json", "{}");
    assertThatThrownBy(() -> open("x")).hasMessageContaining("Delta Lake");
    assertThatThrownBy(() -> open("[x")).hasMessageContaining("not a valid");
  }
}
