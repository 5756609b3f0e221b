package dev.slotwise.exec.format.parquet.write;

import org.apache.parquet.format.CompressionCodec;

/** How pages are compressed. */
public enum Codec {
  NONE(CompressionCodec.UNCOMPRESSED),
  SNAPPY(CompressionCodec.SNAPPY),
  ZSTD(CompressionCodec.ZSTD),
  GZIP(CompressionCodec.GZIP),
  LZ4(CompressionCodec.LZ4_RAW);

  final CompressionCodec stored;

  Codec(CompressionCodec stored) {
    this.stored = stored;
  }
}
