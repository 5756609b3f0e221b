package dev.slotwise.exec.format;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.format.file.ColumnNames;
import dev.slotwise.exec.format.file.FileEncoder;
import dev.slotwise.exec.format.file.FileFormat;
import dev.slotwise.exec.format.file.Replacement;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.plan.Sink;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.table.Delegation;
import dev.slotwise.exec.table.TableWriter;
import dev.slotwise.exec.type.Field;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/** The file of one COPY TO. Nobody sees it until it is committed. */
public final class FileCopy implements TableWriter, AutoCloseable {
  private final Replacement replacement;
  private final DelegatedCopy.Encoding encoding;
  private final FileEncoder encoder;
  private final TableWriter writer;
  private final AtomicLong rows = new AtomicLong();
  private final AtomicInteger unfinished = new AtomicInteger();

  /**
   * @param target a path that the session may write
   * @param options by lower-case name
   */
  public FileCopy(
      Path target,
      StagedPlan plan,
      List<Field> columns,
      Map<String, Object> options,
      long partBytes) {
    Map<String, Object> others = new HashMap<>(options);
    FileFormat format =
        Formats.named(
            Formats.ofCopy(target.toString(), others.remove("format")), target.toString());
    List<String> names = ColumnNames.distinct(columns.stream().map(Field::name).toList());
    List<Field> fields =
        IntStream.range(0, names.size())
            .mapToObj(i -> new Field(names.get(i), columns.get(i).type(), true))
            .toList();
    this.encoding = new DelegatedCopy.Encoding(format, target.toString(), fields, others);
    this.replacement = new Replacement(target);
    try {
      this.encoder = encoding.open(replacement.file(), partBytes);
    } catch (RuntimeException | Error e) {
      replacement.close();
      throw e;
    }
    this.writer = isOrdered(plan) ? new SharedPart(encoder) : encoder;
  }

  private static boolean isOrdered(StagedPlan plan) {
    return plan.stages().stream()
        .anyMatch(
            stage ->
                stage.sink() instanceof Sink.ToResult && stage.source() instanceof Source.Sort);
  }

  @Override
  public long partBytes() {
    return writer.partBytes();
  }

  @Override
  public Part newPart(MemoryAccount account) {
    Part part = writer.newPart(account);
    unfinished.incrementAndGet();
    return new Part() {
      @Override
      public void append(Batch batch) {
        rows.addAndGet(batch.count());
        part.append(batch);
      }

      @Override
      public boolean work() {
        return part.work();
      }

      @Override
      public void finish() {
        unfinished.decrementAndGet();
        part.finish();
      }

      @Override
      public void close() {
        part.close();
      }
    };
  }

  @Override
  public Delegation delegate() {
    return new DelegatedCopy(
        encoding, replacement.folder(), encoder, replacement.file(), rows::addAndGet);
  }

  /** Puts the file in place and returns its rows. Every part must have finished. */
  public long commit() {
    if (unfinished.get() != 0) {
      throw new IllegalStateException("a part of the file was not finished");
    }
    encoder.finish();
    replacement.publish();
    return rows.get();
  }

  /** Removes the file, unless it was committed. No part may still be running. */
  @Override
  public void close() {
    replacement.close();
  }
}
