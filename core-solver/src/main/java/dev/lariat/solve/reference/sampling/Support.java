package dev.lariat.solve.reference.sampling;

import java.util.Arrays;
import java.util.SplittableRandom;

/** The blocks that are not zero. Changing it and drawing from it take constant time. */
public final class Support {
  private final int[] members;
  private final int[] places;
  private int size;

  /** An empty support among this many blocks. */
  public Support(int blocks) {
    members = new int[blocks];
    places = new int[blocks];
    Arrays.fill(places, -1);
  }

  public void set(int block, boolean member) {
    int place = places[block];
    if (member && place < 0) {
      places[block] = size;
      members[size++] = block;
    } else if (!member && place >= 0) {
      int last = members[--size];
      members[place] = last;
      places[last] = place;
      places[block] = -1;
    }
  }

  /** Uniform on the support with probability q, if it has a member, and else on all blocks. */
  public int draw(double share, SplittableRandom random) {
    return size > 0 && random.nextDouble() < share
        ? members[random.nextInt(size)]
        : random.nextInt(members.length);
  }
}
