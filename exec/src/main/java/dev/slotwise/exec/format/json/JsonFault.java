package dev.slotwise.exec.format.json;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.text.TextWindow;

/** Something wrong at an address in JSON text. Whoever knows the file makes an error of it. */
final class JsonFault extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** A token that the end of a window cuts short is found wrong no further than this from it. */
  private static final int LONGEST_TOKEN = 16;

  final long address;

  JsonFault(long address, String reason) {
    super(reason, null, false, false);
    this.address = address;
  }

  /** Returns if more text may cure the fault, and throws it as an error otherwise. */
  void throwUnlessCutShort(TextWindow window) {
    long end = window.address() + window.limit();
    if (window.isLast() || address < end - LONGEST_TOKEN) {
      String reason = address >= end ? "the file ends in the middle of a value" : reason();
      long offset = window.offsetOf(Math.min(address, end));
      throw window.file().errorAt(SqlState.BAD_FILE, offset, reason);
    }
  }

  String reason() {
    return String.valueOf(getMessage());
  }
}
