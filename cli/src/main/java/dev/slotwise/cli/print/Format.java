package dev.slotwise.cli.print;

import dev.slotwise.Column;
import java.util.List;

/** The ways of printing rows. */
public enum Format {
  TABLE,
  RECORDS,
  CSV,
  JSON;

  /** Whether the layout is for people, who also want each statement's row count and time. */
  public boolean isForPeople() {
    return this == TABLE || this == RECORDS;
  }

  public Printer printer(List<Column> columns, Output out, Room room) {
    Printer printer =
        switch (this) {
          case TABLE -> new TablePrinter(columns, out, room);
          case RECORDS -> new RecordPrinter(columns, out, room);
          case CSV -> new CsvPrinter(columns, out);
          case JSON -> new JsonPrinter(columns, out);
        };
    return isForPeople() && room.rows() != Room.ANY ? new Ends(printer, room.rows()) : printer;
  }
}
