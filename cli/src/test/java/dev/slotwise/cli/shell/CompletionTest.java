package dev.slotwise.cli.shell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.Session;
import dev.slotwise.Slotwise;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jline.reader.Candidate;
import org.jline.reader.Parser;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class CompletionTest {
  private final Slotwise engine = Slotwise.builder().open();
  private final Session session = engine.session();

  @BeforeAll
  void define() {
    session
        .script(
            """
            CREATE TABLE orders (order_id INT64, city STRING, `end` DATE);
            CREATE VIEW origins AS SELECT city AS origin FROM orders;
            CREATE SCHEMA sales;
            CREATE TABLE sales.leads (lead_id INT64, citizen BOOL);
            CREATE TEMP TABLE scratch (note STRING)""")
        .forEach(statement -> statement.execute());
  }

  @AfterAll
  void close() {
    engine.close();
  }

  /** A caret marks the cursor. */
  private List<String> offered(String marked) {
    List<Candidate> candidates = new ArrayList<>();
    String line = marked.replace("^", "");
    new SqlCompleter(session)
        .complete(
            null,
            new SqlParser(session).parse(line, marked.indexOf('^'), Parser.ParseContext.COMPLETE),
            candidates);
    return candidates.stream().map(Candidate::value).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          se^ | select,set
          SELECT 1; DESC^ | DESCRIBE
          SELECT * FROM ^ | orders,origins,sales.,scratch
          SELECT * FROM orders, ORI^ | origins
          SELECT * FROM orders o JOIN sales.^ | leads
          WITH mine AS (SELECT 1) SELECT * FROM m^ | mine
          INSERT INTO ord^ | orders
          SELECT * FROM read_p^ | read_parquet(
          SELECT * FROM information_schema.jobs_^ | jobs_timeline
          SELECT ^ FROM orders | `end`,city,order_id
          SELECT cit^ | citizen,city
          SELECT cit^ FROM orders; SELECT * FROM sales.leads | city
          SELECT l.^ FROM orders o, sales.leads AS l | citizen,lead_id
          SELECT `e^ FROM orders | `end`
          SELECT EXTRACT(DAY FROM en^) FROM orders | `end`
          SELECT no^ FROM scratch | note
          SELECT job_i^ FROM information_schema.jobs | job_id
          SELECT 1 AS total FROM orders ORDER BY tot^ | total
          UPDATE orders SET ci^ | city
          SELECT regexp_rep^ | regexp_replace(
          SELECT ROW_N^ | ROW_NUMBER(
          SELECT city FROM orders WH^ | WHEN,WHERE
          SELECT * fr^ | from
          SET time_z^ | ~time_zone = ~
          .fo^ | .format
          .format j^ | json
          """)
  void offersWhatCanStandAtTheCursor(String line, String expected) {
    assertThat(String.join(",", offered(line))).isEqualTo(expected);
  }

  @Test
  void offersFilesAndTheirColumns(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("it's.csv"), "height,width\n1,2\n");
    Files.createDirectory(folder.resolve("items"));
    assertThat(offered("SELECT * FROM '" + folder + "/it^"))
        .containsExactly("it''s.csv'", "items/");
    assertThat(offered("SELECT hei^ FROM '" + folder + "/it''s.csv'")).containsExactly("height");
    assertThat(offered("SELECT '" + folder + "/it^")).isEmpty();
    assertThat(offered("SELECT * FROM '" + folder + "/none/^")).isEmpty();
  }

  @Test
  void anyPlaceInAnyTextCanBeCompleted() {
    String text =
        ". WITH `a``` AS (SELECT \"b\".*, ')) FROM read_csv('x' /* c */ JOIN a..b AS; -- d";
    for (int start = 0; start < 3; start++) {
      for (int end = start; end <= text.length(); end++) {
        String before = text.substring(start, end);
        assertThat(offered(before + "^")).doesNotContain("");
        assertThat(offered(before + "^" + text.substring(end))).doesNotContain("");
      }
    }
  }

  @Test
  void everySystemViewThatIsOfferedExists() {
    for (String view : Words.SYSTEM_VIEWS) {
      assertThat(session.prepare("SELECT * FROM information_schema." + view).columns())
          .isNotEmpty();
    }
  }
}
