package dev.slotwise.exec.format.arrow;

import com.google.common.collect.Lists;
import com.google.flatbuffers.FlatBufferBuilder;
import dev.slotwise.exec.result.ColumnLayout;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.BodyCompression;
import org.apache.arrow.flatbuf.BodyCompressionMethod;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.Date;
import org.apache.arrow.flatbuf.DateUnit;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Time;
import org.apache.arrow.flatbuf.TimeUnit;
import org.apache.arrow.flatbuf.Timestamp;
import org.jspecify.annotations.Nullable;

/** Builds the messages and the footer that describe the layout of {@link ColumnLayout}. */
final class IpcMetadata {
  /** A record batch in a file. */
  record Placed(long position, int metadataBytes, long bodyBytes) implements Serializable {}

  private IpcMetadata() {}

  static byte[] schema(List<Field> fields) {
    FlatBufferBuilder out = new FlatBufferBuilder();
    return message(out, MessageHeader.Schema, schema(out, fields), 0);
  }

  /** {@code codec} is a {@link CompressionType}, or null for none. */
  static byte[] recordBatch(
      int rows,
      List<ColumnLayout> nodes,
      List<ColumnLayout.Extent> buffers,
      @Nullable Byte codec,
      long bodyBytes) {
    FlatBufferBuilder out = new FlatBufferBuilder();
    RecordBatch.startNodesVector(out, nodes.size());
    Lists.reverse(nodes)
        .forEach(node -> FieldNode.createFieldNode(out, node.count(), node.nulls()));
    int nodeList = out.endVector();
    RecordBatch.startBuffersVector(out, buffers.size());
    Lists.reverse(buffers)
        .forEach(buffer -> Buffer.createBuffer(out, buffer.start(), buffer.length()));
    int bufferList = out.endVector();
    int compression =
        codec == null
            ? 0
            : BodyCompression.createBodyCompression(out, codec, BodyCompressionMethod.BUFFER);
    int batch = RecordBatch.createRecordBatch(out, rows, nodeList, bufferList, compression, 0);
    return message(out, MessageHeader.RecordBatch, batch, bodyBytes);
  }

  static byte[] footer(List<Field> fields, List<Placed> batches) {
    FlatBufferBuilder out = new FlatBufferBuilder();
    int schema = schema(out, fields);
    Footer.startDictionariesVector(out, 0);
    int dictionaries = out.endVector();
    Footer.startRecordBatchesVector(out, batches.size());
    Lists.reverse(batches)
        .forEach(
            batch -> Block.createBlock(out, batch.position, batch.metadataBytes, batch.bodyBytes));
    out.finish(
        Footer.createFooter(out, MetadataVersion.V5, schema, dictionaries, out.endVector(), 0));
    return out.sizedByteArray();
  }

  /** With its marker and length before it, and padded to whole words. */
  private static byte[] message(FlatBufferBuilder out, byte kind, int header, long bodyBytes) {
    out.finish(Message.createMessage(out, MetadataVersion.V5, kind, header, bodyBytes, 0));
    ByteBuffer metadata = out.dataBuffer();
    int length = (metadata.remaining() + 7) & -8;
    return ByteBuffer.allocate(Long.BYTES + length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(IpcMessage.CONTINUATION)
        .putInt(length)
        .put(metadata)
        .array();
  }

  private static int schema(FlatBufferBuilder out, List<Field> fields) {
    int[] columns =
        fields.stream()
            .mapToInt(field -> field(out, field.name(), field.name(), field.type()))
            .toArray();
    return Schema.createSchema(
        out, Endianness.Little, Schema.createFieldsVector(out, columns), 0, 0);
  }

  private static int field(FlatBufferBuilder out, String name, String ownName, Type type) {
    int[] children = new int[type.fields().size()];
    for (int i = 0; i < children.length; i++) {
      children[i] =
          type.kind() == Kind.ARRAY
              ? field(out, "item", "item", type.element())
              : field(out, type.uniqueName(i), type.fields().get(i).name(), type.item(i));
    }
    IntStream.Builder notes = IntStream.builder();
    if (!name.equals(ownName)) {
      notes.add(note(out, SchemaReader.NAME_KEY, ownName));
    }
    if (type.kind() == Kind.JSON || type.kind() == Kind.INTERVAL) {
      notes.add(note(out, SchemaReader.TYPE_KEY, type.toString()));
    }
    return org.apache.arrow.flatbuf.Field.createField(
        out,
        out.createString(name),
        true,
        typeNumber(type.kind()),
        describe(out, type),
        0,
        org.apache.arrow.flatbuf.Field.createChildrenVector(out, children),
        org.apache.arrow.flatbuf.Field.createCustomMetadataVector(out, notes.build().toArray()));
  }

  private static int note(FlatBufferBuilder out, String key, String value) {
    return KeyValue.createKeyValue(out, out.createString(key), out.createString(value));
  }

  private static byte typeNumber(Kind kind) {
    return switch (kind) {
      case BOOL -> org.apache.arrow.flatbuf.Type.Bool;
      case INT64 -> org.apache.arrow.flatbuf.Type.Int;
      case FLOAT64 -> org.apache.arrow.flatbuf.Type.FloatingPoint;
      case DECIMAL -> org.apache.arrow.flatbuf.Type.Decimal;
      case STRING, JSON, INTERVAL -> org.apache.arrow.flatbuf.Type.Utf8;
      case BYTES -> org.apache.arrow.flatbuf.Type.Binary;
      case DATE -> org.apache.arrow.flatbuf.Type.Date;
      case TIME -> org.apache.arrow.flatbuf.Type.Time;
      case DATETIME, TIMESTAMP -> org.apache.arrow.flatbuf.Type.Timestamp;
      case ARRAY -> org.apache.arrow.flatbuf.Type.List;
      case STRUCT -> org.apache.arrow.flatbuf.Type.Struct_;
    };
  }

  private static int describe(FlatBufferBuilder out, Type type) {
    return switch (type.kind()) {
      case INT64 -> Int.createInt(out, 64, true);
      case FLOAT64 -> FloatingPoint.createFloatingPoint(out, Precision.DOUBLE);
      case DECIMAL -> Decimal.createDecimal(out, type.precision(), type.scale(), 128);
      case DATE -> Date.createDate(out, DateUnit.DAY);
      case TIME -> Time.createTime(out, TimeUnit.MICROSECOND, 64);
      case DATETIME -> Timestamp.createTimestamp(out, TimeUnit.MICROSECOND, 0);
      case TIMESTAMP ->
          Timestamp.createTimestamp(out, TimeUnit.MICROSECOND, out.createString("UTC"));
      default -> {
        out.startTable(0);
        yield out.endTable();
      }
    };
  }
}
