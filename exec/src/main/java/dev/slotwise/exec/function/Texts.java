package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Passes STRING and BYTES to and from code that works on Java strings. */
final class Texts {
  private Texts() {}

  /** A STRING, or BYTES with one character for each byte. */
  static String read(long view, boolean binary) {
    return binary
        ? new String(Views.toBytes(view), StandardCharsets.ISO_8859_1)
        : Views.toText(view);
  }

  static long write(FunctionContext context, String function, CharSequence text, boolean binary) {
    check(function, text.length());
    return write(
        context,
        function,
        text.toString().getBytes(binary ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8));
  }

  static long write(FunctionContext context, String function, CharSequence text) {
    return write(context, function, text, false);
  }

  static long write(FunctionContext context, String function, byte[] bytes) {
    check(function, bytes.length);
    return Views.of(bytes, context.arena());
  }

  /** As {@link #write}, but null gives NULL. */
  static long writeOrNull(
      FunctionContext context, String function, @Nullable CharSequence text, boolean binary) {
    if (text == null) {
      context.returnNull();
    }
    return write(context, function, text == null ? "" : text, binary);
  }

  /** Fails if a result is longer than one value may be. */
  static void check(String function, long length) {
    if (length > Rewriting.MAX_BYTES) {
      throw Rewriting.tooLong(function);
    }
  }
}
