package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.OpenFile;
import java.io.InputStream;
import java.nio.ByteBuffer;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TConfiguration;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.transport.TIOStreamTransport;

/** Parses the Thrift structures in a range of a file, reading only about as far as each goes. */
final class Thrift extends InputStream {
  private static final int DEEPEST = 64;
  private static final long LONGEST_STRING = 32 << 20;
  private static final long LONGEST_LIST = 4 << 20;

  private final OpenFile file;
  private final long end;
  private final ByteBuffer buffer;
  private long next;

  private Thrift(OpenFile file, long start, long end, int bufferBytes) {
    this.file = file;
    this.end = end;
    this.buffer = ByteBuffer.allocate(bufferBytes).limit(0);
    this.next = start;
  }

  /** Fills {@code struct} from the bytes at {@code start}, and returns where they end. */
  static long parse(
      TBase<?, ?> struct, String what, OpenFile file, long start, long end, int bufferBytes) {
    Thrift in = new Thrift(file, start, end, bufferBytes);
    // Thrift allocates as soon as it has read a length, true or not.
    long string = Math.max(0, Math.min(LONGEST_STRING, end - start));
    long list = Math.min(LONGEST_LIST, string);
    try {
      TConfiguration limits = new TConfiguration(Integer.MAX_VALUE, Integer.MAX_VALUE, DEEPEST);
      struct.read(new TCompactProtocol(new TIOStreamTransport(limits, in), string, list));
    } catch (QueryException e) {
      throw e;
    } catch (TException | RuntimeException | StackOverflowError e) {
      throw FileFault.damaged(what + " cannot be parsed");
    }
    return in.next - in.buffer.remaining();
  }

  private boolean fill() {
    if (!buffer.hasRemaining() && next < end) {
      buffer.clear().limit((int) Math.min(buffer.capacity(), end - next));
      file.read(next, buffer);
      next += buffer.flip().limit();
    }
    return buffer.hasRemaining();
  }

  @Override
  public int read() {
    return fill() ? buffer.get() & 0xFF : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) {
    if (!fill()) {
      return -1;
    }
    int count = Math.min(length, buffer.remaining());
    buffer.get(into, offset, count);
    return count;
  }
}
