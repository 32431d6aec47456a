package dev.lariat.base.files;

import dev.lariat.base.storage.LocalStorage;
import dev.lariat.base.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;

/** The local disk, on which one change fails, or the process seems to die from that change on. */
public final class FaultyStorage implements Storage {
  private static final long serialVersionUID = 1;

  private final Storage disk = new LocalStorage();
  private final boolean dies;
  private int left;

  public FaultyStorage(int goodChanges, boolean dies) {
    this.left = goodChanges;
    this.dies = dies;
  }

  boolean struck() {
    return left < 0;
  }

  private void change() throws IOException {
    left--;
    if (left == -1 || (left < 0 && dies)) {
      throw new IOException("No space left on device");
    }
  }

  @Override
  public Optional<Entry> status(String path) throws IOException {
    return disk.status(path);
  }

  @Override
  public List<Entry> list(String folder) throws IOException {
    return disk.list(folder);
  }

  @Override
  public List<Entry> glob(String pattern) throws IOException {
    return disk.glob(pattern);
  }

  @Override
  public InputStream open(String path, long offset) throws IOException {
    return disk.open(path, offset);
  }

  @Override
  public OutputStream create(String path) throws IOException {
    change();
    return disk.create(path);
  }

  @Override
  public void makeFolders(String path) throws IOException {
    change();
    disk.makeFolders(path);
  }

  @Override
  public boolean rename(String from, String to) throws IOException {
    change();
    return disk.rename(from, to);
  }

  @Override
  public void delete(String path) throws IOException {
    change();
    disk.delete(path);
  }
}
