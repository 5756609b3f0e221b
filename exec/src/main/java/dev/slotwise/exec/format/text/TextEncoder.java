package dev.slotwise.exec.format.text;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.format.file.ByteSink;
import dev.slotwise.exec.format.file.FileEncoder;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import java.io.ByteArrayOutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;

/** Writes rows as text. Each part prints whole rows into a block, and adds it to the file. */
public final class TextEncoder implements FileEncoder {
  /**
   * The text around the rows.
   *
   * @param joint how many bytes at the start of each row join it to the one before, and so are left
   *     out of the first
   */
  public record Frame(String opening, int joint, String closing) {}

  private static final int BLOCK_BYTES = 256 << 10;

  /** What is compressed in one step, and on its own. */
  private static final int SLICE_BYTES = 64 << 10;

  private final ByteSink file;
  private final Compression compression;
  private final Frame frame;
  private final Function<MemoryAccount, RowPrinter> printers;
  private final long partBytes;
  private boolean hasRows;

  /** The joint that the first row was written without. */
  private byte[] firstJoint = new byte[0];

  public TextEncoder(
      ByteSink file,
      Path target,
      TextOptions options,
      long partBytes,
      Frame frame,
      Function<MemoryAccount, RowPrinter> printers) {
    this.file = file;
    this.compression =
        Objects.requireNonNullElse(
            options.choice("compression", Compression.class), Compression.ofName(target));
    this.frame = frame;
    this.printers = printers;
    this.partBytes = Math.max(2 * BLOCK_BYTES, Math.min(partBytes, 16 * BLOCK_BYTES));
    file.append(compressed(frame.opening().getBytes(StandardCharsets.UTF_8)));
  }

  @Override
  public long partBytes() {
    return partBytes;
  }

  @Override
  public Part newPart(MemoryAccount account) {
    return new Block(account);
  }

  @Override
  public void finish() {
    if (!frame.closing().isEmpty()) {
      file.append(compressed(frame.closing().getBytes(StandardCharsets.UTF_8)));
    }
  }

  @Override
  public synchronized Serializable outline() {
    return firstJoint;
  }

  @Override
  public long splice(Serializable outline, long start, long length) {
    return reserve((byte[]) outline, length);
  }

  private byte[] compressed(byte[] text) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    compression.compress(text, out);
    return out.toByteArray();
  }

  /** Finds a place for a block that lacks its first joint, and adds that unless it is the first. */
  private long reserve(byte[] joint, long length) {
    long position;
    byte[] lead;
    synchronized (this) {
      lead = hasRows ? joint : new byte[0];
      position = file.reserve(lead.length + length);
      firstJoint = hasRows ? firstJoint : joint;
      hasRows = true;
    }
    file.write(position, ByteBuffer.wrap(lead));
    return position + lead.length;
  }

  private final class Block implements Part {
    private final TextBuffer text;
    private final RowPrinter printer;
    private final ByteArrayOutputStream packed = new ByteArrayOutputStream();
    private long done = frame.joint();
    private boolean finished;

    Block(MemoryAccount account) {
      this.text = new TextBuffer(account);
      this.printer = printers.apply(account);
    }

    @Override
    public void append(Batch batch) {
      int[] positions = batch.positions();
      for (int i = 0; i < batch.count(); i++) {
        printer.print(batch.columns(), positions[i], text);
        // The buffer needs its old memory and its new while it grows.
        while (text.size() > partBytes / 3) {
          step();
        }
      }
    }

    @Override
    public boolean work() {
      boolean due = text.size() >= (finished ? 1 : BLOCK_BYTES);
      if (due) {
        step();
      }
      return due;
    }

    private void step() {
      long left = text.size() - done;
      if (compression == Compression.NONE) {
        file.write(reserve(joint(), left), text.address() + done, left);
      } else {
        byte[] slice = copy(done, (int) Math.min(SLICE_BYTES, left));
        compression.compress(slice, packed);
        done += slice.length;
        if (slice.length < left) {
          return;
        }
        file.write(reserve(joint(), packed.size()), ByteBuffer.wrap(packed.toByteArray()));
        packed.reset();
      }
      done = frame.joint();
      text.cut(0);
    }

    private byte[] joint() {
      return frame.joint() == 0 ? new byte[0] : compressed(copy(0, frame.joint()));
    }

    private byte[] copy(long from, int length) {
      byte[] bytes = new byte[length];
      OffHeap.copy(text.address() + from, bytes, 0, length);
      return bytes;
    }

    @Override
    public void finish() {
      finished = true;
    }

    @Override
    public void close() {
      text.close();
      printer.close();
    }
  }
}
