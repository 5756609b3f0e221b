package dev.slotwise.cli;

import dev.slotwise.Column;
import java.util.List;

/** The ways of printing rows. */
enum Format {
  TABLE,
  CSV,
  JSON;

  Printer printer(List<Column> columns, Output out) {
    return switch (this) {
      case TABLE -> new TablePrinter(columns, out);
      case CSV -> new CsvPrinter(columns, out);
      case JSON -> new JsonPrinter(columns, out);
    };
  }
}
