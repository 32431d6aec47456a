package dev.lariat.ml;

import dev.lariat.base.ResourceException;
import dev.lariat.data.load.SortedRows;
import dev.lariat.engine.Spread;
import java.io.Serializable;
import java.util.List;

/**
 * A data frame's rows, checked at every use against what they first were. After the loss of an
 * executor Spark computes them again, and a frame may then give other rows, or the same in another
 * order, which would no longer match the labels that the driver holds.
 */
record SameRows(Spread<VectorRows> items, List<VectorRows.Outline> first)
    implements Spread<SortedRows> {

  static SameRows of(Spread<VectorRows> items) {
    return new SameRows(items, items.collect("measure rows", (index, item) -> item.outline()));
  }

  @Override
  public int count() {
    return items.count();
  }

  @Override
  public <R extends Serializable> List<R> collect(String name, Visitor<SortedRows, R> visitor) {
    List<VectorRows.Outline> known = first;
    return items.collect(name, (index, item) -> visitor.visit(index, open(item, known.get(index))));
  }

  @Override
  public <L extends Serializable, U extends Serializable> Spread<U> deliver(
      String name, int targets, Sender<SortedRows, L> sender, Receiver<L, U> receiver) {
    List<VectorRows.Outline> known = first;
    return items.<L, U>deliver(
        name,
        targets,
        (index, item) -> sender.letters(index, open(item, known.get(index))),
        receiver);
  }

  @Override
  public void close() {
    items.close();
  }

  private static SortedRows open(VectorRows item, VectorRows.Outline known) {
    if (!item.outline().equals(known)) {
      throw new ResourceException(
          "Spark had to compute the data frame again, and got other rows or another order:"
              + " checkpoint it, or write it to storage, before the fit");
    }
    return item.rows();
  }
}
