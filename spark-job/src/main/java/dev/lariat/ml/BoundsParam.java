package dev.lariat.ml;

import org.apache.spark.ml.param.Param;

/** A vector or matrix of bounds. Spark saves an infinite one as a word that it cannot read back. */
final class BoundsParam<T> extends Param<T> {
  private static final long serialVersionUID = 1;

  BoundsParam(String parent, String name, String doc) {
    super(parent, name, doc);
  }

  /** A number beyond the range of doubles is read as infinite. */
  @Override
  public T jsonDecode(String json) {
    return super.jsonDecode(
        json.replace("\"Infinity\"", "1e999").replace("\"-Infinity\"", "-1e999"));
  }
}
