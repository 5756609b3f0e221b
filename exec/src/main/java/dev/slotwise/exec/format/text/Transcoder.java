package dev.slotwise.exec.format.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;

/**
 * Turns text in another encoding into UTF-8. Bytes that the encoding does not allow become one that
 * UTF-8 does not allow, so that they are reported with the value that holds them.
 */
final class Transcoder extends InputStream {
  private static final int STEP = 16 << 10;
  private static final byte INVALID = (byte) 0xFF;

  private final InputStream source;
  private final CharsetDecoder decoder;
  private final CharsetEncoder encoder = StandardCharsets.UTF_8.newEncoder();
  private final ByteBuffer input = ByteBuffer.allocate(STEP).limit(0);
  private final CharBuffer characters = CharBuffer.allocate(STEP);
  private final ByteBuffer output = ByteBuffer.allocate(3 * STEP + 2).limit(0);
  private boolean starved = true;
  private boolean ended;

  Transcoder(InputStream source, Charset charset) {
    this.source = source;
    this.decoder = charset.newDecoder();
  }

  @Override
  public int read() throws IOException {
    return fill() ? output.get() & 0xFF : -1;
  }

  @Override
  public int read(byte[] into, int offset, int most) throws IOException {
    if (!fill()) {
      return -1;
    }
    int count = Math.min(most, output.remaining());
    output.get(into, offset, count);
    return count;
  }

  private boolean fill() throws IOException {
    while (!output.hasRemaining()) {
      if (starved && ended) {
        return false;
      } else if (starved) {
        input.compact();
        int count = source.read(input.array(), input.position(), input.remaining());
        ended = count < 0;
        input.position(input.position() + Math.max(0, count)).flip();
      }
      CoderResult decoded = decoder.decode(input, characters.clear(), ended);
      starved = decoded.isUnderflow();
      if (encoder.reset().encode(characters.flip(), output.clear(), true).isError()) {
        throw new IOException("it holds half of a surrogate pair");
      }
      if (decoded.isError()) {
        // What seems part of a bad sequence may be a delimiter or a line end.
        boolean bytewise = !decoder.charset().name().startsWith("UTF-");
        input.position(input.position() + (bytewise ? 1 : decoded.length()));
        output.put(INVALID);
      }
      output.flip();
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
