package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.format.file.OpenFile;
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
      throw ParquetFault.damaged("a page header is not valid");
    } else if (page.storedSize() < 0 || page.end() > chunk.end()) {
      throw ParquetFault.damaged("a page runs past the end of its column");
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
