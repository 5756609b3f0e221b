package dev.slotwise.internal.storage;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.Checksums;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.slot.define.Resource;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.store.TableStore;
import dev.slotwise.internal.catalog.CatalogState;
import dev.slotwise.internal.catalog.Database;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * A database on disk, in the format of docs/storage.md, held by one engine. Safe across threads.
 */
public final class DatabaseFolder implements Database.Keeper, AutoCloseable {
  /** What a first opening that was cut short may have left, and what a new volume comes with. */
  private static final Set<String> NO_DATA =
      Set.of(
          FolderLock.PROCESS, FolderLock.ENGINE, Journal.NEXT_MANIFEST, "lost+found", ".DS_Store");

  private static final int NAMES_SHOWN = 3;

  private final Disk disk = new Disk();
  private final FolderLock lock;
  private final SegmentFiles files;
  private final Journal journal;
  private CatalogState state;
  private List<Resource> resources;

  /** Opens the database in a folder, or makes one if the folder is empty or does not exist. */
  public DatabaseFolder(Path folder, TableStore store) {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new QueryException(
          SqlState.IO,
          "'%s' is a file, and a database is a folder. To read the file, name it in a query's FROM clause."
              .formatted(folder));
    }
    disk.createFolder(folder);
    checkIsDatabase(folder);
    lock = new FolderLock(folder);
    try {
      files = new SegmentFiles(folder, disk);
      journal = checkIsDatabase(folder) ? Journal.open(folder, disk) : Journal.create(folder, disk);
      Replay replay = new Replay(files);
      journal.read(replay::apply);
      state = replay.state(store, this);
      resources = replay.resources();
      files.committed(Changes.filesOf(state), List.of());
      // The last engine may have died before its manifest was durable.
      disk.syncFolder(folder);
      disk.createFolder(folder.resolve(SegmentFiles.FOLDER));
      sweep();
    } catch (RuntimeException | Error e) {
      lock.close();
      throw e;
    }
  }

  /** Returns false for an empty folder. It changes nothing, since the folder may be anybody's. */
  private static boolean checkIsDatabase(Path folder) {
    List<String> names =
        Disk.list(folder).stream().filter(name -> !NO_DATA.contains(name)).toList();
    if (names.isEmpty()) {
      return false;
    }
    Path manifest = folder.resolve(Manifest.NAME);
    if (Files.isRegularFile(manifest)) {
      Manifest.read(manifest);
      return true;
    }
    if (names.stream().anyMatch(Journal::isName)) {
      throw Checksums.missing(manifest);
    }
    throw new QueryException(
        SqlState.IO,
        "'%s' is not a Slotwise database, since it has no manifest, and is not empty: it holds %s%s. Name a new or empty folder."
            .formatted(
                folder,
                String.join(", ", names.subList(0, Math.min(NAMES_SHOWN, names.size()))),
                names.size() > NAMES_SHOWN ? " and more" : ""));
  }

  /** For tests, which make it fail. */
  public Disk disk() {
    return disk;
  }

  @Override
  public Output create(
      long table, List<TableColumn> columns, long partBytes, MemoryAccount account) {
    return files.create(table, columns, partBytes, account);
  }

  @Override
  public Annex newAnnex() {
    return files.newAnnex();
  }

  @Override
  public File adopt(long table, Address written) {
    return files.adopt(table, written);
  }

  @Override
  public synchronized CatalogState state() {
    return state;
  }

  @Override
  public synchronized void keep(CatalogState next) {
    Changes changes = new Changes(state, next);
    if (!changes.added().isEmpty()) {
      files.sync();
    }
    if (!changes.entries().isEmpty()) {
      commit(changes.entries(), next, resources);
    }
    files.committed(changes.added(), changes.removed());
    state = next;
  }

  /** The capacities, reservations, assignments and warehouses that were kept last. */
  public synchronized List<Resource> resources() {
    return resources;
  }

  /** Returns once the definitions are on disk. */
  public synchronized void keep(List<Resource> next) {
    commit(List.of(DefinitionEntries.ofResources(next)), state, next);
    resources = next;
  }

  private void commit(List<Entry> changes, CatalogState catalog, List<Resource> slots) {
    Supplier<List<Entry>> whole =
        () -> {
          List<Entry> all = new ArrayList<>(List.of(DefinitionEntries.ofResources(slots)));
          all.addAll(new Changes(CatalogState.of(List.of()), catalog).entries());
          return all;
        };
    try {
      journal.commit(changes, whole);
    } finally {
      if (journal.isInDoubt()) {
        files.freeze();
      }
    }
  }

  private void sweep() {
    journal.sweep();
    files.sweep();
  }

  /** Removes what was never committed, and lets other engines in. Nothing may still be writing. */
  @Override
  public synchronized void close() {
    try (lock) {
      if (!journal.isInDoubt()) {
        sweep();
      }
    } catch (QueryException folderIsGone) {
      // There is nothing left to tidy.
    } finally {
      files.freeze();
    }
  }
}
