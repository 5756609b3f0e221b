package dev.slotwise.spark.wire;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import org.apache.spark.serializer.DeserializationStream;
import org.apache.spark.serializer.SerializationStream;
import org.apache.spark.serializer.Serializer;
import org.apache.spark.serializer.SerializerInstance;
import scala.reflect.ClassTag;

/**
 * Writes a shuffle's records, each a Long and a block, as they are. Records can be moved and
 * joined, which lets Spark sort them without reading them and fetch adjacent partitions together.
 */
final class BlockSerializer extends Serializer implements Serializable {
  private static final long serialVersionUID = 1;

  @Override
  public boolean supportsRelocationOfSerializedObjects() {
    return true;
  }

  @Override
  public SerializerInstance newInstance() {
    return new Instance();
  }

  /** Spark, being Scala, declares no exceptions and yet tells them apart. */
  @SuppressWarnings("unchecked")
  private static <E extends Exception> RuntimeException undeclared(IOException cause) throws E {
    throw (E) cause;
  }

  @SuppressWarnings("TypeParameterUnusedInFormals") // The tags are Scala's.
  private static final class Instance extends SerializerInstance {
    @Override
    public SerializationStream serializeStream(OutputStream out) {
      return new Writer(new DataOutputStream(out));
    }

    @Override
    public DeserializationStream deserializeStream(InputStream in) {
      return new Reader(new DataInputStream(in));
    }

    @Override
    public <T> ByteBuffer serialize(T value, ClassTag<T> tag) {
      throw new UnsupportedOperationException("a shuffle uses only streams");
    }

    @Override
    public <T> T deserialize(ByteBuffer bytes, ClassTag<T> tag) {
      throw new UnsupportedOperationException("a shuffle uses only streams");
    }

    @Override
    public <T> T deserialize(ByteBuffer bytes, ClassLoader loader, ClassTag<T> tag) {
      return deserialize(bytes, tag);
    }
  }

  private static final class Writer extends SerializationStream {
    private final DataOutputStream out;

    Writer(DataOutputStream out) {
      this.out = out;
    }

    @Override
    public <T> SerializationStream writeObject(T value, ClassTag<T> tag) {
      try {
        if (value instanceof byte[] block) {
          out.writeInt(block.length);
          out.write(block);
        } else {
          out.writeLong((Long) value);
        }
        return this;
      } catch (IOException e) {
        throw undeclared(e);
      }
    }

    @Override
    public void flush() {
      try {
        out.flush();
      } catch (IOException e) {
        throw undeclared(e);
      }
    }

    @Override
    public void close() {
      try {
        out.close();
      } catch (IOException e) {
        throw undeclared(e);
      }
    }
  }

  private static final class Reader extends DeserializationStream {
    private final DataInputStream in;
    private boolean hasKey;

    Reader(DataInputStream in) {
      this.in = in;
    }

    /** The stream's end before a key is an EOFException, which is how Spark learns of it. */
    @Override
    @SuppressWarnings("unchecked")
    public <T> T readObject(ClassTag<T> tag) {
      try {
        hasKey = !hasKey;
        return (T) (hasKey ? (Object) in.readLong() : readBlock());
      } catch (IOException e) {
        throw undeclared(e);
      }
    }

    private byte[] readBlock() throws IOException {
      try {
        byte[] block = new byte[in.readInt()];
        in.readFully(block);
        return block;
      } catch (EOFException e) {
        throw new IOException("A block of the shuffle is cut short", e);
      }
    }

    @Override
    public void close() {
      try {
        in.close();
      } catch (IOException e) {
        throw undeclared(e);
      }
    }
  }
}
