package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.format.TextFiles;
import dev.slotwise.exec.format.file.FileFormat;

abstract class CsvFiles extends TextFiles {
  @Override
  protected final FileFormat format(long pieceBytes) {
    return new CsvFormat(pieceBytes);
  }
}
