package dev.slotwise.internal.arrow;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.arrow.ArrayDecoder;
import dev.slotwise.exec.format.arrow.ArrowArray;
import dev.slotwise.exec.format.arrow.ArrowField;
import dev.slotwise.exec.format.arrow.Extent;
import dev.slotwise.exec.format.arrow.SchemaReader;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.type.Field;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.util.MemoryUtil;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.arrow.vector.util.DictionaryUtility;
import org.jspecify.annotations.Nullable;

/**
 * Copies Arrow vectors of one schema into the engine's vectors, with the types and the checks of
 * {@code read_arrow}. Safe across threads; each reader is one thread's.
 */
public final class ArrowImport {
  private final List<ArrowField> fields;
  private final DictionaryProvider dictionaries;

  /** The schema is that of a {@code VectorSchemaRoot}, where a coded field has its index type. */
  public ArrowImport(Schema schema, @Nullable DictionaryProvider dictionaries) {
    this.dictionaries =
        dictionaries == null ? new DictionaryProvider.MapDictionaryProvider() : dictionaries;
    FlatBufferBuilder out = new FlatBufferBuilder();
    try {
      Set<Long> used = new HashSet<>();
      var declared =
          schema.getFields().stream()
              .map(field -> DictionaryUtility.toMessageFormat(field, this.dictionaries, used))
              .toList();
      out.finish(new Schema(declared).getSchema(out));
      this.fields =
          SchemaReader.read(org.apache.arrow.flatbuf.Schema.getRootAsSchema(out.dataBuffer()));
    } catch (FileFault fault) {
      throw fault.in("the Arrow data");
    } catch (IllegalArgumentException noDictionary) {
      throw new QueryException(
          SqlState.BAD_ARGUMENT, "Cannot read the Arrow data: " + noDictionary.getMessage());
    }
  }

  /** One that cannot be read, such as a union, is listed as BYTES and refused when it is read. */
  public List<Field> columns() {
    return ArrowField.columns(fields);
  }

  public Reader newReader(MemoryAccount account) {
    return new Reader(account);
  }

  private static ArrowArray array(FieldVector vector) {
    boolean bitmap =
        !vector.getFieldBuffers().isEmpty() && vector.getFieldBuffers().get(0).capacity() > 0;
    // Counting the NULLs would take a pass over the whole vector for each range.
    return new ArrowArray(
        vector.getValueCount(),
        bitmap ? -1 : 0,
        vector.getFieldBuffers().stream().<Extent>map(Lent::new).toList(),
        vector.getChildrenFromFields().stream().map(ArrowImport::array).toList());
  }

  /** Reads ranges of vectors. It decodes a dictionary once, until {@link #forgetDictionaries}. */
  public final class Reader implements AutoCloseable {
    private final ArrayDecoder decoder;
    private long generation;

    private Reader(MemoryAccount account) {
      this.decoder =
          new ArrayDecoder(
              account,
              new ArrayDecoder.Dictionaries() {
                @Override
                public List<?> version(long id) {
                  return List.of(new Version(id, generation));
                }

                @Override
                public ArrowArray open(ArrowField entries, Object part) {
                  return array(dictionaries.lookup(((Version) part).id).getVector());
                }
              });
    }

    /**
     * Up to a batch of rows of the schema's {@code column}, which last until {@link #reset} or that
     * column's next read.
     */
    public Vector read(int column, FieldVector vector, int from, int count) {
      try {
        return decoder.read(fields.get(column), array(vector), from, count);
      } catch (FileFault fault) {
        throw fault.in("column '" + fields.get(column).name() + "' of the Arrow data");
      }
    }

    /** Frees the vectors that have been read. */
    public void reset() {
      decoder.reset();
    }

    /** Says that the dictionaries may have changed, as they may with each batch of a stream. */
    public void forgetDictionaries() {
      generation++;
    }

    @Override
    public void close() {
      decoder.close();
    }
  }

  private record Version(long id, long generation) {}

  /** A buffer of the host's. */
  private static final class Lent extends Extent {
    private final ArrowBuf buffer;

    Lent(ArrowBuf buffer) {
      this.buffer = buffer;
    }

    @Override
    protected long size() {
      return buffer.refCnt() == 0 ? 0 : buffer.capacity();
    }

    @Override
    protected void copy(long offset, long length, long to) {
      MemoryUtil.copyMemory(buffer.memoryAddress() + offset, to, length);
    }
  }
}
