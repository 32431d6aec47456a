package dev.lariat.base.storage;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** This machine's disk. A path may begin with {@code file:}. */
public record LocalStorage() implements Storage {
  private static final int MOST_RENAMES = 8;

  @Override
  public Optional<Entry> status(String path) throws IOException {
    if (!Files.exists(resolve(path))) {
      return Optional.empty();
    }
    try {
      BasicFileAttributes found = Files.readAttributes(resolve(path), BasicFileAttributes.class);
      return Optional.of(
          new Entry(path, found.isDirectory(), found.size(), found.lastModifiedTime().toMillis()));
    } catch (NoSuchFileException takenAwayMeanwhile) {
      return Optional.empty();
    }
  }

  @Override
  public List<Entry> list(String folder) throws IOException {
    return children(resolve(folder), "*");
  }

  @Override
  public List<Entry> glob(String pattern) throws IOException {
    Path whole = resolve(pattern);
    List<Entry> found = List.of(new Entry(whole.isAbsolute() ? "/" : "", true, 0, 0));
    for (Path part : whole) {
      String name = part.toString();
      List<Entry> next = new ArrayList<>();
      for (Entry parent : found) {
        if (!name.matches(".*[*?\\[{].*")) {
          status(Path.of(parent.path()).resolve(name).toString()).ifPresent(next::add);
        } else if (parent.folder()) {
          next.addAll(children(Path.of(parent.path()), name));
        }
      }
      found = next;
    }
    return found;
  }

  @Override
  public InputStream open(String path, long offset) throws IOException {
    return Channels.newInputStream(FileChannel.open(resolve(path)).position(offset));
  }

  @Override
  public OutputStream create(String path) throws IOException {
    Path file = resolve(path).toAbsolutePath();
    makeFolders(String.valueOf(file.getParent()));
    return new DurableFile(file.toFile());
  }

  @Override
  public void makeFolders(String path) throws IOException {
    if (!Files.isDirectory(resolve(path))) {
      Files.createDirectories(resolve(path));
    }
  }

  @Override
  public void makePrivateFolder(String path) throws IOException {
    Path folder = resolve(path).toAbsolutePath();
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      makeFolders(String.valueOf(folder.getParent()));
      Files.createDirectories(
          folder,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    } else {
      makeFolders(path);
    }
  }

  @Override
  public boolean rename(String from, String to) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        Files.move(resolve(from), resolve(to));
        return true;
      } catch (FileAlreadyExistsException taken) {
        return false;
      } catch (FileSystemException refusal) {
        if (Files.exists(resolve(to), LinkOption.NOFOLLOW_LINKS)) {
          return false;
        }
        // A racing caller's folder may have been in the way, and be gone again by now.
        if (refusal instanceof NoSuchFileException || attempt == MOST_RENAMES) {
          throw refusal;
        }
      }
    }
  }

  @Override
  public void delete(String path) throws IOException {
    delete(resolve(path));
  }

  private static void delete(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      try (DirectoryStream<Path> children = Files.newDirectoryStream(path)) {
        for (Path child : children) {
          delete(child);
        }
      }
    }
    Files.deleteIfExists(path);
  }

  private List<Entry> children(Path folder, String glob) throws IOException {
    List<Entry> entries = new ArrayList<>();
    try (DirectoryStream<Path> children = Files.newDirectoryStream(folder, glob)) {
      for (Path child : children) {
        Optional<Entry> entry = status(child.toString());
        if (entry.isPresent()) {
          entries.add(entry.get());
        } else if (Files.isSymbolicLink(child)) {
          // A broken link is listed, so that a folder of data is not silently shorter.
          entries.add(new Entry(child.toString(), false, 1, 0));
        }
      }
    }
    entries.sort(Comparator.comparing(Entry::path));
    return entries;
  }

  private static Path resolve(String path) {
    return Path.of(path.startsWith("file:") ? path.substring("file:".length()) : path);
  }

  private static final class DurableFile extends FileOutputStream {
    DurableFile(File file) throws IOException {
      super(file);
    }

    @Override
    public void close() throws IOException {
      try {
        if (getFD().valid()) {
          getFD().sync();
        }
      } finally {
        super.close();
      }
    }
  }
}
