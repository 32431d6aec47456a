package dev.lariat.engine;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicReferenceArray;

/** Letters between tasks of one process, which pass by reference. */
public final class Mailboxes<L extends Serializable> {
  private final AtomicReferenceArray<List<Spread.Letter<L>>> sent;
  private final int targets;

  public Mailboxes(int sources, int targets) {
    this.sent = new AtomicReferenceArray<>(sources);
    this.targets = targets;
  }

  /** Takes one source's letters, in place of any that it posted before. */
  public void post(int source, Iterator<Spread.Letter<L>> letters) {
    List<Spread.Letter<L>> all = new ArrayList<>();
    letters.forEachRemaining(all::add);
    sent.set(source, all);
  }

  /** Once every source has posted: each target's letters, by source. These boxes keep none. */
  public List<Queue<L>> sort() {
    List<Queue<L>> inboxes = new ArrayList<>();
    for (int target = 0; target < targets; target++) {
      inboxes.add(new ArrayDeque<>());
    }
    for (int source = 0; source < sent.length(); source++) {
      for (Spread.Letter<L> letter : sent.getAndSet(source, List.of())) {
        inboxes.get(letter.target()).add(letter.content());
      }
    }
    return inboxes;
  }
}
