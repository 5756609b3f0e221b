package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.OpenFile;
import java.util.List;
import java.util.zip.CRC32;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;

/** A page's header, and where in the file its body starts. */
record Page(PageHeader header, long start) {
  private static final int USUAL_HEADER_BYTES = 256;

  static Page read(OpenFile file, long position, Chunk chunk) {
    PageHeader header = new PageHeader();
    long start =
        Thrift.parse(header, "a page header", file, position, chunk.end(), USUAL_HEADER_BYTES);
    Page page = new Page(header, start);
    boolean described =
        switch (header.getType()) {
          case DATA_PAGE -> header.isSetData_page_header();
          case DATA_PAGE_V2 -> header.isSetData_page_header_v2();
          case DICTIONARY_PAGE -> header.isSetDictionary_page_header();
          case INDEX_PAGE -> true;
        };
    if (!described || page.rows() < 0 || page.size() < 0) {
      throw FileFault.damaged("a page header is not valid");
    } else if (page.storedSize() < 0 || page.end() > chunk.end()) {
      throw FileFault.damaged("a page runs past the end of its column");
    }
    return page;
  }

  boolean isDictionary() {
    return header.getType() == PageType.DICTIONARY_PAGE;
  }

  boolean isVersion2() {
    return header.getType() == PageType.DATA_PAGE_V2;
  }

  int rows() {
    return switch (header.getType()) {
      case DATA_PAGE -> header.getData_page_header().getNum_values();
      case DATA_PAGE_V2 -> header.getData_page_header_v2().getNum_values();
      case DICTIONARY_PAGE, INDEX_PAGE -> 0;
    };
  }

  /** Of a data page. */
  Encoding encoding() {
    return isVersion2()
        ? header.getData_page_header_v2().getEncoding()
        : header.getData_page_header().getEncoding();
  }

  /** How a version 1 page encodes those of its repetition and definition levels that it has. */
  List<Encoding> levelEncodings(ParquetColumn column) {
    Encoding repetitions = header.getData_page_header().getRepetition_level_encoding();
    Encoding definitions = header.getData_page_header().getDefinition_level_encoding();
    return column.maxRepetition() > 0
        ? List.of(repetitions, definitions)
        : column.maxDefinition() > 0 ? List.of(definitions) : List.of();
  }

  /** The chunk's codec, unless this page says that it is not compressed. */
  CompressionCodec codec(Chunk chunk) {
    boolean plain =
        isVersion2()
            && header.getData_page_header_v2().isSetIs_compressed()
            && !header.getData_page_header_v2().is_compressed;
    return plain ? CompressionCodec.UNCOMPRESSED : chunk.codec();
  }

  /** The bytes of levels that come before the compressed part, which only version 2 has. */
  int uncompressedLevels() {
    if (!isVersion2()) {
      return 0;
    }
    int repetition = header.getData_page_header_v2().getRepetition_levels_byte_length();
    int definition = header.getData_page_header_v2().getDefinition_levels_byte_length();
    if (repetition < 0
        || definition < 0
        || (long) repetition + definition > Math.min(size(), storedSize())) {
      throw FileFault.damaged("a page's levels are larger than the page");
    }
    return repetition + definition;
  }

  void requireChecksum(CRC32 ofBody) {
    if ((int) ofBody.getValue() != header.getCrc()) {
      throw FileFault.damaged("a page does not match its checksum");
    }
  }

  int storedSize() {
    return header.getCompressed_page_size();
  }

  int size() {
    return header.getUncompressed_page_size();
  }

  long end() {
    return start + storedSize();
  }
}
