package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.format.file.ByteSink;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileEncoder;
import dev.slotwise.exec.format.file.FileFormat;
import dev.slotwise.exec.format.text.TextEncoder;
import dev.slotwise.exec.format.text.TextOptions;
import dev.slotwise.exec.format.text.TextTable;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Delimited text. */
public final class CsvFormat implements FileFormat {
  private static final List<String> WRITE_OPTIONS =
      List.of("compression", "delimiter", "header", "nullstr");

  private final long pieceBytes;

  public CsvFormat() {
    this(TextTable.PIECE_BYTES);
  }

  CsvFormat(long pieceBytes) {
    this.pieceBytes = pieceBytes;
  }

  @Override
  public List<Table> open(List<DataFile> files, Map<String, Object> options) {
    return Sniffer.sniff(files, new CsvOptions(options)).stream()
        .<Table>map(layout -> new TextTable(layout, layout.warnings(), files.size(), pieceBytes))
        .toList();
  }

  @Override
  public FileEncoder newEncoder(
      ByteSink file, Path target, List<Field> fields, Map<String, Object> given, long partBytes) {
    TextOptions options = new TextOptions("CSV", given, WRITE_OPTIONS, CsvOptions.ALIASES);
    boolean tabs = TextOptions.endsIn(target, "tsv|tab");
    byte delimiter =
        Objects.requireNonNullElse(
            CsvOptions.character(options, "delimiter"), (byte) (tabs ? '\t' : ','));
    String nullText = Objects.requireNonNullElse(options.text("nullstr"), "");
    if (delimiter == '"') {
      throw options.bad("delimiter", "cannot be a quote");
    } else if (nullText
        .chars()
        .anyMatch(c -> c == delimiter || c == '"' || c == '\n' || c == '\r')) {
      throw options.bad("nullstr", "cannot hold the delimiter, a quote or a line end");
    }
    CsvPrinter.Style style = new CsvPrinter.Style(delimiter, nullText);
    String header =
        Boolean.FALSE.equals(options.flag("header")) ? "" : CsvPrinter.header(fields, style);
    return new TextEncoder(
        file,
        target,
        options,
        partBytes,
        new TextEncoder.Frame(header, 0, ""),
        account -> new CsvPrinter(fields, style, account));
  }
}
