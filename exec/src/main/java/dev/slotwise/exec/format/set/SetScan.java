package dev.slotwise.exec.format.set;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The pieces of those files that may hold wanted rows. A reader has one file open at a time. */
final class SetScan implements Scan {
  /** A piece's id is its file's number above this many bits of its id in the file. */
  private static final int ID_BITS = 40;

  /** A file that has pieces, the first of which is the set's {@code firstPiece}. */
  private record Part(int number, Member member, Scan scan, int firstPiece) {}

  private final List<Field> fields;
  private final List<Integer> columns;
  private final NavigableMap<Integer, Part> parts = new TreeMap<>();
  private int pieces;

  SetScan(
      List<Member> members, List<Field> fields, List<Integer> columns, List<ColumnRange> ranges) {
    this.fields = fields;
    this.columns = columns;
    for (int i = 0; i < members.size(); i++) {
      Member member = members.get(i);
      List<ColumnRange> own = member.narrow(ranges, fields);
      if (own == null) {
        continue;
      }
      Scan scan = member.table().scan(member.own(columns), own);
      if (scan.pieceCount() == 0) {
        scan.close();
      } else {
        parts.put(pieces, new Part(i, member, scan, pieces));
        pieces = Math.addExact(pieces, scan.pieceCount());
      }
    }
  }

  private Part partOf(int piece) {
    return requireNonNull(parts.floorEntry(piece)).getValue();
  }

  @Override
  public int pieceCount() {
    return pieces;
  }

  @Override
  public long pieceId(int piece) {
    Part part = partOf(piece);
    long id = part.scan().pieceId(piece - part.firstPiece());
    return id >>> ID_BITS == 0 ? (long) part.number() << ID_BITS | id : -1;
  }

  @Override
  public @Nullable ColumnStatistics statistics(int piece, int index) {
    Part part = partOf(piece);
    int column = columns.get(index);
    Member member = part.member();
    return member.sources().get(column) < 0
            || !member.typeOf(column).equals(fields.get(column).type())
        ? null
        : part.scan()
            .statistics(piece - part.firstPiece(), member.own(columns.subList(0, index)).size());
  }

  @Override
  public Map<Integer, @Nullable Object> constants(int piece) {
    Member member = partOf(piece).member();
    Map<Integer, @Nullable Object> constants = new HashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      if (member.sources().get(columns.get(i)) < 0) {
        constants.put(i, member.constants().get(columns.get(i)));
      }
    }
    return constants;
  }

  @Override
  public long readerBytes() {
    return parts.values().stream().mapToLong(part -> part.scan().readerBytes()).max().orElse(0);
  }

  @Override
  public ScanReader newReader(MemoryAccount account) {
    return new Reader(account);
  }

  @Override
  public void close() {
    parts.values().forEach(part -> part.scan().close());
  }

  /** Gives one of the set's columns for the current rows of a file. */
  private interface Column {
    Vector read(int @Nullable [] selection, int count);
  }

  private final class Reader implements ScanReader {
    private final MemoryAccount account;
    private final Arena constants;
    private final Arena widened;
    private final List<Column> sources = new ArrayList<>();
    private @Nullable ScanReader file;
    private int fileNumber = -1;
    private int rows;

    Reader(MemoryAccount account) {
      this.account = account;
      this.constants = new Arena(account);
      this.widened = new Arena(account);
    }

    @Override
    public void open(int piece) {
      Part part = partOf(piece);
      if (part.number() != fileNumber) {
        closeFile();
        file = part.scan().newReader(account);
        connect(part.member(), file);
        fileNumber = part.number();
      }
      requireNonNull(file).open(piece - part.firstPiece());
    }

    private void connect(Member member, ScanReader reader) {
      int next = 0;
      for (int column : columns) {
        Type type = fields.get(column).type();
        if (member.sources().get(column) < 0) {
          Vector constant = Values.constant(type, member.constants().get(column), constants);
          sources.add((selection, count) -> constant);
          continue;
        }
        int index = next++;
        if (member.typeOf(column).equals(type)) {
          sources.add((selection, count) -> reader.column(index, selection, count));
        } else {
          String place = "Column '%s' of '%s'".formatted(fields.get(column).name(), member.path());
          Widening widening = new Widening(member.typeOf(column), type, place, widened);
          sources.add(
              (selection, count) ->
                  widening.apply(reader.column(index, selection, count), rows, selection, count));
        }
      }
    }

    @Override
    public int advance() {
      widened.reset();
      rows = requireNonNull(file).advance();
      return rows;
    }

    @Override
    public Vector column(int index, int @Nullable [] selection, int count) {
      return sources.get(index).read(selection, count);
    }

    private void closeFile() {
      sources.clear();
      constants.reset();
      fileNumber = -1;
      ScanReader closing = file;
      file = null;
      if (closing != null) {
        closing.close();
      }
    }

    @Override
    public void close() {
      closeFile();
      constants.close();
      widened.close();
    }
  }
}
