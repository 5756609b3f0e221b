package dev.slotwise.spark.task;

import dev.slotwise.exec.spill.BlockCodec;
import java.io.Serializable;

/** Up to a batch of rows of one partition, as {@link BlockCodec} encodes them. */
@SuppressWarnings("ArrayRecordComponent") // Blocks are only carried, and never compared.
public record Block(int partition, int rows, byte[] bytes) implements Serializable {}
