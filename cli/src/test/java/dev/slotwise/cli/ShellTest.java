package dev.slotwise.cli;

import static dev.slotwise.cli.VirtualUser.PROMPT;
import static dev.slotwise.cli.VirtualUser.last;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShellTest {
  private static final String CTRL_C = "\003";
  private static final String CTRL_D = "\004";
  private static final String UP = "\033OA";

  @TempDir Path folder;

  private static void leave(VirtualUser user) throws Exception {
    user.press(CTRL_D);
    assertThat(user.status()).isZero();
  }

  @Test
  void aStatementWaitsForItsSemicolonAndEarlierLinesCanBeEdited() throws Exception {
    VirtualUser user = VirtualUser.atPrompt(null);
    user.press("SELECT 'a;\r!! \\  b' -- ;\r");
    user.await(lines -> lines.size() > 2 && last(lines).equals("     ...>"));
    user.press("AS s; -- done" + UP + UP + "c\r");
    assertThat(user.awaitLastLine(PROMPT)).contains("a;c\\n!! \\  b");
    assertThat(user.enter("SELECT nope;"))
        .endsWith("column 8: Unknown column nope\n  SELECT nope;\n         ^");
    assertThat(user.enter("SELECT 1 AS a; SELECT 2 AS b;"))
        .isEqualTo("a\n-\n1\n1 row (T)\nb\n-\n2\n1 row (T)");
    user.press("BEGIN;\r");
    user.awaitLastLine("slotwise*>");
    user.press("exit\r");
    assertThat(user.status()).isZero();
  }

  @Test
  void controlCCancelsAQueryThatShowsProgressAndKeepsTheShell() throws Exception {
    VirtualUser user = VirtualUser.atPrompt(null);
    user.enter("CREATE TABLE t AS SELECT 7 AS x;");
    user.clear();
    user.press("SELECT MAX(x / 3) FROM generate_series(1, 100000000000000) r(x); DROP TABLE t;\r");
    user.await(lines -> last(lines).matches("[█░]{20} +\\d+% .* s  stage 1 of .*"));
    user.press(CTRL_C);
    assertThat(user.awaitLastLine(PROMPT))
        .contains("Cancelled.")
        .noneMatch(line -> line.contains("░"));
    user.press("SELECT dropped");
    user.awaitLastLine(PROMPT + " SELECT dropped");
    user.press(CTRL_C);
    user.awaitLastLine(PROMPT);
    assertThat(user.enter("SELECT x FROM t;")).isEqualTo("x\n-\n7\n1 row (T)");
    leave(user);
  }

  @Test
  void historyIsPrivateAndOutlivesTheShell() throws Exception {
    Path file = folder.resolve("history");
    VirtualUser user = VirtualUser.atPrompt(file);
    user.press("SELECT 'é  \\n'\rAS s;\r");
    user.await(lines -> lines.contains("é  \\n") && last(lines).equals(PROMPT));
    leave(user);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");

    VirtualUser again = VirtualUser.atPrompt(file);
    again.press(UP + "\r");
    again.await(lines -> lines.contains("é  \\n") && last(lines).equals(PROMPT));
    leave(again);

    VirtualUser homeless = VirtualUser.atPrompt(folder.resolve("missing/history"));
    assertThat(homeless.enter("SELECT 1 AS a;")).isEqualTo("a\n-\n1\n1 row (T)");
    leave(homeless);
  }

  @Test
  void tabInsertsANameWithItsQuotes() throws Exception {
    VirtualUser user = VirtualUser.atPrompt(null);
    user.enter("CREATE TABLE orders AS SELECT 5 AS `unit price`;");
    user.clear();
    user.press("sel\t'😀', unit\t fro\tord\t;\r");
    assertThat(user.await(lines -> lines.size() > 3 && last(lines).equals(PROMPT)))
        .anyMatch(line -> line.matches("slotwise> select '.*', `unit price` from orders;"))
        .anyMatch(line -> line.endsWith("|          5"));
    leave(user);
  }

  @Test
  void resultsFitTheTerminal() throws Exception {
    VirtualUser user = VirtualUser.atPrompt(null);
    assertThat(user.enter(".rows 4")).isEmpty();
    assertThat(
            user.enter(
                "SELECT x, REPEAT('日本', x) AS s FROM generate_series(1, 2000) r(x) ORDER BY x;"))
        .startsWith(
            """
               x | s
            -----+------------------------------------------------------
               1 | 日本
               2 | 日本日本
               … | …
            1999 | %1$s…
            2000 | %1$s…
            2,000 rows (T); 1,996 rows left out, long values cut
            .rows all shows"""
                .formatted("日本".repeat(13)));
    assertThat(
            user.enter(
                "SELECT x, x AS b, x AS c, x AS d FROM UNNEST([1, 1234567890123456789]) x ORDER BY x;"))
        .isEqualTo(
            """
                              x |                   b | …
            --------------------+---------------------+--
                              1 |                   1 | …
            1234567890123456789 | 1234567890123456789 | …
            2 rows (T); 2 columns left out""");
    assertThat(user.enter("SELECT NULL AS id, REPEAT('x', 60) AS text;"))
        .isEqualTo("id   | NULL\ntext | " + "x".repeat(53) + "\n     | xxxxxxx\n1 row (T)");
    assertThat(user.enter("SELECT " + "1, ".repeat(25) + "nope, " + "2, ".repeat(25) + "3;"))
        .endsWith(
            "\n  ...1, 1, 1, 1, 1, 1, 1, 1, nope, 2, 2, 2, 2, 2, 2, 2, 2, …\n"
                + " ".repeat(29)
                + "^");
    leave(user);
  }

  @Test
  void aCommandAtATerminalFitsItsWidthAndKeepsEveryRow() throws Exception {
    VirtualUser user =
        new VirtualUser(null, "-c", "SELECT REPEAT('ab', x) FROM generate_series(1, 100) r(x)");
    assertThat(user.status()).isZero();
    assertThat(user.lines()).filteredOn(line -> line.startsWith("ab")).hasSize(100);
  }

  @Test
  void commandsNeedNoSemicolon() throws Exception {
    Path script = Files.writeString(folder.resolve("a b.sql"), "SELECT 1 AS a;\nSELECT nope;");
    VirtualUser user = VirtualUser.atPrompt(null);
    assertThat(user.enter("help")).contains("SHOW TABLES;", ".format", "Ctrl-C");
    assertThat(user.enter(".format CSV")).isEmpty();
    assertThat(user.enter(".read " + script).replace("\n", ""))
        .startsWith("a1Error 42703 in")
        .endsWith("SELECT nope;         ^");
    for (String wrong : List.of(".format xml", ".rows 0", ".read", ".read missing", ".nope")) {
      assertThat(user.enter(wrong)).startsWith("Error: ");
    }
    leave(user);
  }
}
