package dev.slotwise.exec.format.csv;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.format.RandomRows;
import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A random table, saved in a random one of the ways that people do, reads back with no option. */
final class CsvLayoutsTest extends CsvFiles {
  private static final List<Type> TYPES =
      List.of(
          Type.INT64, Type.FLOAT64, Type.STRING, Type.DATE, Type.DATETIME, Type.BOOL, Type.TIME);

  /** One way to save a table. */
  private static final class Layout {
    final String delimiter;
    final String mark;
    final String thousands;
    final String date;
    final String time;
    final String missing;
    final String lineEnd;
    final String padding;
    final String trailing;
    final String truths;
    final String charset;
    final boolean quotesAll;

    Layout(Random random) {
      delimiter = pick(random, ",", ";", "\t", "|");
      mark = pick(random, ".", ",");
      thousands = pick(random, "", "", mark.equals(".") ? "," : ".", " ", "\u00A0", "'");
      date =
          pick(
              random,
              "uuuu-MM-dd",
              "dd/MM/uuuu",
              "M/d/uuuu",
              "dd.MM.uuuu",
              "uuuu/MM/dd",
              "d MMM uuuu",
              "MMMM d, uuuu");
      time = pick(random, "HH:mm:ss", "H:mm:ss", "h:mm:ss a");
      missing = pick(random, "", "", "NA", "NULL", "#N/A", "\\N");
      lineEnd = pick(random, "\n", "\r\n", "\r");
      padding = pick(random, "", "", " ");
      trailing = pick(random, "", "", delimiter);
      truths = pick(random, "false true", "FALSE TRUE", "no yes");
      charset =
          pick(random, "UTF-8", "UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252");
      quotesAll = trailing.isEmpty() && random.nextInt(4) == 0;
    }

    String spell(Object value) {
      if (value instanceof Number number) {
        String digits =
            value instanceof Long whole
                ? String.format(Locale.ROOT, "%,d", whole)
                : String.format(Locale.ROOT, "%,.2f", number.doubleValue());
        return digits.replace(",", "_").replace(".", mark).replace("_", thousands);
      } else if (value instanceof Boolean truth) {
        return truths.split(" ", -1)[truth ? 1 : 0];
      } else if (value instanceof java.time.temporal.Temporal moment) {
        String pattern =
            value instanceof LocalDate
                ? date
                : value instanceof LocalTime ? time : date + " " + time;
        return DateTimeFormatter.ofPattern(pattern, Locale.US).format(moment);
      }
      return value == null ? missing : (String) value;
    }

    String line(List<?> values) {
      StringJoiner line = new StringJoiner(delimiter + padding, "", trailing + lineEnd);
      for (Object value : values) {
        String text = spell(value);
        boolean quoted =
            quotesAll || text.contains(delimiter) || text.contains("\"") || text.contains("\n");
        line.add(quoted ? '"' + text.replace("\"", "\"\"") + '"' : text);
      }
      return line.toString();
    }
  }

  /** The first row leaves no doubt of the order of a date, or of the meaning of a separator. */
  private static Object value(Type type, int row, Random random) {
    LocalDateTime moment =
        LocalDateTime.of(2020, 1, 25, 0, 0)
            .plusSeconds(row == 0 ? 50_000 : random.nextInt(200_000_000));
    long whole = row == 0 ? 1_234_567 : random.nextInt() >> random.nextInt(32);
    return switch (type.kind()) {
      case INT64 -> whole;
      case FLOAT64 -> whole / 100.0;
      case DATE -> moment.toLocalDate();
      case TIME -> moment.toLocalTime();
      case DATETIME -> moment;
      case BOOL -> row < 2 ? row == 0 : random.nextBoolean();
      default ->
          pick(
                  random,
                  "José",
                  "Müller",
                  "a, b",
                  "x;y",
                  "5\" nail",
                  "two\nlines",
                  "this|that",
                  "O'Neil")
              + row;
    };
  }

  @Test
  void everyLayoutGivesTheSameTable() {
    for (int seed = 0; seed < Integer.getInteger("seeds", 300); seed++) {
      Random random = new Random(seed);
      List<Type> types =
          Stream.generate(() -> TYPES.get(random.nextInt(TYPES.size())))
              .limit(random.nextInt(1, 6))
              .collect(Collectors.toList());
      types.add(random.nextInt(types.size() + 1), Type.INT64);
      List<Field> fields = RandomRows.fields(types);
      Layout layout = new Layout(random);
      String emptyRow =
          pick(random, "", layout.delimiter.repeat(types.size() - 1)) + layout.lineEnd;
      StringBuilder text =
          new StringBuilder(pick(random, "", "", "sep=" + layout.delimiter + layout.lineEnd));
      if (random.nextInt(3) == 0) {
        text.append("Sales by region").append(emptyRow).append(pick(random, "", emptyRow));
      }
      text.append(layout.line(fields.stream().map(Field::name).toList()));
      List<List<Object>> rows = new ArrayList<>();
      for (int row = 0, count = 3 + random.nextInt(1 << random.nextInt(8)); row < count; row++) {
        List<Object> values = new ArrayList<>();
        for (Type type : types) {
          // The third row shows a word for NULL among numbers. No row is empty.
          boolean missing =
              row == 2
                  ? values.size() == types.indexOf(Type.INT64)
                  : row > 2 && !values.isEmpty() && random.nextInt(6) == 0;
          values.add(missing ? null : value(type, row, random));
        }
        rows.add(values);
        text.append(layout.line(values)).append(random.nextInt(10) == 0 ? emptyRow : "");
      }
      byte[] bytes = text.toString().getBytes(Charset.forName(layout.charset));
      Table table =
          open(
              write(random.nextInt(4) == 0 ? gzip(bytes) : bytes),
              random.nextInt(50, 5000),
              Map.of());
      assertThat(table.fields()).as("seed %d: %s", seed, text).isEqualTo(fields);
      assertThat(TableRows.of(table)).as("seed %d: %s", seed, text).isEqualTo(rows);
    }
  }
}
