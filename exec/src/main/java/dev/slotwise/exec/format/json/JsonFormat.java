package dev.slotwise.exec.format.json;

import dev.slotwise.exec.format.file.ByteSink;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileEncoder;
import dev.slotwise.exec.format.file.FileFormat;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.format.text.RowPrinter;
import dev.slotwise.exec.format.text.Sampling;
import dev.slotwise.exec.format.text.TextEncoder;
import dev.slotwise.exec.format.text.TextOptions;
import dev.slotwise.exec.format.text.TextTable;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** JSON Lines, or one JSON array. */
public final class JsonFormat implements FileFormat {
  private static final List<String> READ_OPTIONS =
      Stream.concat(
              Sampling.OPTIONS.stream(), Stream.of("columns", "date_order", "format", "types"))
          .toList();

  private final long pieceBytes;

  public JsonFormat() {
    this(TextTable.PIECE_BYTES);
  }

  JsonFormat(long pieceBytes) {
    this.pieceBytes = pieceBytes;
  }

  /** Whether a file that is not compressed starts as an object with a key does. */
  public static boolean recognises(DataFile file) {
    try (OpenFile in = file.open()) {
      String head = new String(in.read(0, (int) Math.min(64, file.size())), StandardCharsets.UTF_8);
      return head.matches("(?s)\uFEFF?\\s*\\[?\\s*\\{\\s*\".*");
    }
  }

  @Override
  public List<Table> open(List<DataFile> files, Map<String, Object> options) {
    return JsonSniffer.sniff(files, new TextOptions("JSON", options, READ_OPTIONS, Map.of()))
        .stream()
        .<Table>map(layout -> new TextTable(layout, layout.warnings(), files.size(), pieceBytes))
        .toList();
  }

  @Override
  public FileEncoder newEncoder(
      ByteSink file, Path target, List<Field> fields, Map<String, Object> given, long partBytes) {
    TextOptions options = new TextOptions("JSON", given, List.of("array", "compression"), Map.of());
    boolean array =
        Objects.requireNonNullElse(options.flag("array"), TextOptions.endsIn(target, "json"));
    JsonPrinter[] printers =
        fields.stream().map(field -> new JsonPrinter(field.type())).toArray(JsonPrinter[]::new);
    byte[][] labels = new byte[printers.length][];
    Arrays.setAll(labels, i -> JsonPrinter.label(i, fields.get(i).name()));
    RowPrinter rows =
        (columns, position, out) -> {
          out.putAscii(array ? ",\n{" : "{");
          for (int i = 0; i < printers.length; i++) {
            out.put(labels[i]);
            printers[i].print(columns[i], position, out);
          }
          out.putAscii(array ? "}" : "}\n");
        };
    TextEncoder.Frame frame =
        array ? new TextEncoder.Frame("[", 1, "\n]\n") : new TextEncoder.Frame("", 0, "");
    return new TextEncoder(file, target, options, partBytes, frame, account -> rows);
  }
}
