package dev.lariat.spark;

import dev.lariat.base.storage.Storage;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.security.AccessControlException;
import org.jspecify.annotations.Nullable;

/** Hadoop's {@code FileSystem} under the contract of {@link Storage}, with the JDK's exceptions. */
final class RemoteStorage implements Storage {
  private static final long serialVersionUID = 1;

  private interface Action<T> {
    T on(FileSystem files, Path path) throws IOException;
  }

  /** Names and values in turn. A Configuration is not serialisable, and slow to build. */
  private final String[] settings;

  private transient @Nullable Configuration configuration;

  RemoteStorage(Configuration configuration) {
    List<String> pairs = new ArrayList<>();
    configuration.forEach(setting -> pairs.addAll(List.of(setting.getKey(), setting.getValue())));
    this.settings = pairs.toArray(String[]::new);
    this.configuration = configuration;
  }

  synchronized Configuration configuration() {
    if (configuration == null) {
      configuration = new Configuration(false);
      for (int k = 0; k < settings.length; k += 2) {
        configuration.set(settings[k], settings[k + 1]);
      }
    }
    return configuration;
  }

  @Override
  public Optional<Entry> status(String path) throws IOException {
    try {
      return Optional.of(entry(path, act(path, FileSystem::getFileStatus)));
    } catch (NoSuchFileException absent) {
      return Optional.empty();
    }
  }

  @Override
  public List<Entry> list(String folder) throws IOException {
    String prefix = folder.endsWith("/") ? folder : folder + "/";
    return Arrays.stream(this.<FileStatus[]>act(folder, FileSystem::listStatus))
        .map(child -> entry(prefix + child.getPath().getName(), child))
        .sorted(Comparator.comparing(Entry::path))
        .toList();
  }

  @Override
  public List<Entry> glob(String pattern) throws IOException {
    return act(pattern, (files, path) -> Optional.ofNullable(files.globStatus(path))).stream()
        .flatMap(Arrays::stream)
        .map(match -> entry(match.getPath().toString(), match))
        .sorted(Comparator.comparing(Entry::path))
        .toList();
  }

  @Override
  public InputStream open(String path, long offset) throws IOException {
    FSDataInputStream in = act(path, FileSystem::open);
    try {
      in.seek(offset);
      return in;
    } catch (EOFException pastTheEnd) {
      in.close();
      return InputStream.nullInputStream();
    } catch (IOException failure) {
      in.close();
      throw failure;
    }
  }

  @Override
  public OutputStream create(String path) throws IOException {
    return new DurableFile(act(path, (files, file) -> files.create(file, true)));
  }

  @Override
  public void makeFolders(String path) throws IOException {
    if (!this.<Boolean>act(path, FileSystem::mkdirs)) {
      throw new IOException(path + ": could not make the folder");
    }
  }

  @Override
  public void makePrivateFolder(String path) throws IOException {
    FsPermission owner = new FsPermission(FsAction.ALL, FsAction.NONE, FsAction.NONE);
    if (!this.<Boolean>act(
        path, (files, folder) -> files.mkdirs(folder.getParent()) && files.mkdirs(folder, owner))) {
      throw new IOException(path + ": could not make the folder");
    }
  }

  @Override
  public boolean rename(String from, String to) throws IOException {
    return act(from, (files, source) -> rename(files, source, new Path(to)));
  }

  private static boolean rename(FileSystem files, Path from, Path to) throws IOException {
    if (files instanceof DistributedFileSystem hdfs) {
      try {
        hdfs.rename(from, to, Options.Rename.NONE);
        return true;
      } catch (IOException refusal) {
        if (refusal instanceof FileAlreadyExistsException || files.exists(to)) {
          return false;
        }
        throw refusal;
      }
    }
    if (files.exists(to)) {
      return false;
    }
    Path nested = new Path(to, from.getName());
    boolean nestedBefore = files.exists(new Path(from, from.getName()));
    if (!files.rename(from, to)) {
      if (files.exists(to)) {
        return false;
      }
      throw new IOException("could not rename " + from + " to " + to);
    }
    // Hadoop's plain rename moves the source into a folder that appeared in the meantime.
    if (!nestedBefore && files.getFileStatus(to).isDirectory() && files.exists(nested)) {
      if (!files.rename(nested, from)) {
        throw new IOException("could not move " + nested + " back to " + from);
      }
      return false;
    }
    return true;
  }

  @Override
  public void delete(String path) throws IOException {
    if (!act(path, (files, target) -> files.delete(target, true) || !files.exists(target))) {
      throw new IOException(path + ": could not delete it");
    }
  }

  private <T> T act(String path, Action<T> action) throws IOException {
    try {
      Path parsed = new Path(path);
      return action.on(parsed.getFileSystem(configuration()), parsed);
    } catch (FileNotFoundException absent) {
      throw (IOException) new NoSuchFileException(path).initCause(absent);
    } catch (AccessControlException denied) {
      throw (IOException) new AccessDeniedException(path).initCause(denied);
    } catch (RuntimeException unusable) {
      // So Hadoop reports a malformed path, an unknown host and a connector that is not installed.
      throw new IOException(path + ": " + TaskFailures.summary(unusable), unusable);
    }
  }

  /**
   * An object store may list a file's time in milliseconds, while HTTP gives that of a single file
   * in seconds. Only whole seconds are the same both ways.
   */
  private static Entry entry(String path, FileStatus status) {
    long time = status.getModificationTime();
    boolean exact = "hdfs".equals(status.getPath().toUri().getScheme());
    return new Entry(
        path, status.isDirectory(), status.getLen(), exact ? time : time - time % 1000);
  }

  private static final class DurableFile extends FilterOutputStream {
    private final FSDataOutputStream file;
    private boolean closed;

    DurableFile(FSDataOutputStream file) {
      super(file);
      this.file = file;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      file.write(bytes, offset, length);
    }

    @Override
    public void close() throws IOException {
      if (closed) {
        return;
      }
      closed = true;
      try (file) {
        if (file.hasCapability(StreamCapabilities.HSYNC)) {
          file.hsync();
        }
      }
    }
  }
}
