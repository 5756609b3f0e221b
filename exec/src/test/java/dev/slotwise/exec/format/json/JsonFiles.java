package dev.slotwise.exec.format.json;

import dev.slotwise.exec.format.TextFiles;
import dev.slotwise.exec.format.file.FileFormat;

abstract class JsonFiles extends TextFiles {
  @Override
  protected final FileFormat format(long pieceBytes) {
    return new JsonFormat(pieceBytes);
  }

  /** Lets a test write its quotes as apostrophes. */
  static String json(String text) {
    return text.replace('\'', '"');
  }
}
