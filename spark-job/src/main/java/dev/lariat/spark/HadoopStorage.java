package dev.lariat.spark;

import dev.lariat.base.storage.LocalStorage;
import dev.lariat.base.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;

/**
 * Every file system that Hadoop knows. A path without a scheme is on Hadoop's default one. Local
 * files bypass Hadoop, which would litter them with checksum files and rename them by copying.
 */
public final class HadoopStorage implements Storage {
  private static final long serialVersionUID = 1;

  private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]*:/");
  private static final Pattern FILE_SCHEME = Pattern.compile("^file:(//(localhost)?(?=/))?");
  private static final Storage LOCAL = new LocalStorage();

  private final RemoteStorage remote;
  private final boolean localByDefault;
  private final List<BlockFolder> mounted = new CopyOnWriteArrayList<>();
  private final String driverFolder = workingFolder();

  public HadoopStorage(Configuration configuration) {
    this.remote = new RemoteStorage(configuration);
    this.localByDefault = "file".equals(FileSystem.getDefaultUri(configuration).getScheme());
  }

  /** The settings that reach the file systems, for libraries that open files themselves. */
  public Configuration configuration() {
    return remote.configuration();
  }

  /** Shows the folder in place of whatever is at its path. */
  void mount(BlockFolder folder) {
    mounted.add(folder);
  }

  void unmountAll() {
    mounted.forEach(BlockFolder::drop);
    mounted.clear();
  }

  @Override
  public Optional<Entry> status(String path) throws IOException {
    return storage(path).status(address(path)).map(entry -> at(path, entry));
  }

  @Override
  public List<Entry> list(String folder) throws IOException {
    return respell(folder, storage(folder).list(address(folder)));
  }

  @Override
  public List<Entry> glob(String pattern) throws IOException {
    return respell(pattern, storage(pattern).glob(address(pattern)));
  }

  @Override
  public InputStream open(String path, long offset) throws IOException {
    return storage(path).open(address(path), offset);
  }

  @Override
  public OutputStream create(String path) throws IOException {
    return storage(path).create(address(path));
  }

  @Override
  public void makeFolders(String path) throws IOException {
    storage(path).makeFolders(address(path));
  }

  @Override
  public void makePrivateFolder(String path) throws IOException {
    storage(path).makePrivateFolder(address(path));
  }

  @Override
  public boolean rename(String from, String to) throws IOException {
    if (isLocal(from) != isLocal(to)) {
      throw new IOException("cannot rename " + from + " to " + to + " on another file system");
    }
    return storage(from).rename(address(from), address(to));
  }

  @Override
  public void delete(String path) throws IOException {
    storage(path).delete(address(path));
  }

  private boolean isLocal(String path) {
    return mountOf(path).isEmpty()
        && (path.startsWith("file:") || (localByDefault && !SCHEME.matcher(path).lookingAt()));
  }

  private Optional<Storage> mountOf(String path) {
    return mounted.stream().filter(folder -> folder.holds(path)).findAny().map(Storage.class::cast);
  }

  private Storage storage(String path) {
    return isLocal(path) ? LOCAL : mountOf(path).orElse(remote);
  }

  /** An executor has a working folder of its own; a relative path means the driver's. */
  private String address(String path) {
    if (!isLocal(path)) {
      return path;
    }
    String plain = FILE_SCHEME.matcher(path).replaceFirst("");
    return driverFolder.equals(workingFolder())
        ? plain
        : Path.of(driverFolder).resolve(plain).toString();
  }

  /** Keeps the scheme on local entries, which would else be sought on the default file system. */
  private List<Entry> respell(String asked, List<Entry> entries) {
    if (!asked.startsWith("file:") || !isLocal(asked)) {
      return entries;
    }
    List<Entry> spelled = new ArrayList<>();
    for (Entry entry : entries) {
      spelled.add(at("file:" + entry.path(), entry));
    }
    return spelled;
  }

  private static Entry at(String path, Entry entry) {
    return new Entry(path, entry.folder(), entry.size(), entry.modified());
  }

  private static String workingFolder() {
    return Path.of("").toAbsolutePath().toString();
  }
}
