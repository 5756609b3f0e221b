package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** COPY TO may write into the database's folder, but not over what the engine keeps there. */
class CopyBesideDatabaseTest extends FolderFixture {
  @Test
  void leavesTheDatabaseIntact() throws IOException {
    run("CREATE TABLE t AS SELECT * FROM generate_series(1, 50000) AS g(id)");
    List<Path> targets = new ArrayList<>(files());
    targets.add(folder.resolve("segments/../manifest.next"));
    targets.add(Files.createSymbolicLink(parent.resolve("link.csv"), folder.resolve("manifest")));
    targets.removeIf(target -> target.startsWith(folder.resolve("spill")));
    assertThat(targets).contains(folder.resolve("manifest"), segments().get(0));
    for (Path target : targets) {
      ApiFixture.assertFails("42501", () -> run("COPY t TO '" + target + "'"))
          .hasMessageContaining("the database's own files");
    }
    Path export = folder.resolve("manifest.csv");
    run("COPY t TO '" + export + "'");
    open();
    assertThat(rows("SELECT COUNT(*) FROM t JOIN '" + export + "' USING (id)"))
        .containsExactly("[50000]");
  }
}
