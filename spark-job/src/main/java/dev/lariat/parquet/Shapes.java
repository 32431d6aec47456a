package dev.lariat.parquet;

import dev.lariat.data.read.Column.Kind;
import java.util.List;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Recognises the types of column that can be read. */
final class Shapes {
  /** How Spark stores an ML vector: type 0 is sparse and type 1 is dense. */
  private static final List<String> VECTOR_FIELDS = List.of("type", "size", "indices", "values");

  private Shapes() {}

  /** NUMBER for any single value, the kind of a vector or a map, or null. */
  static @Nullable Kind of(Type type) {
    if (type.isRepetition(Type.Repetition.REPEATED)) {
      return type.isPrimitive() && Leaf.contentOf(type.asPrimitiveType()).isNumber()
          ? Kind.VECTOR
          : null;
    }
    if (type.isPrimitive()) {
      return content(type) == Leaf.Content.UNSUPPORTED || content(type) == Leaf.Content.MOMENT
          ? null
          : Kind.NUMBER;
    }
    GroupType group = type.asGroupType();
    if (listContent(group).isNumber() || isVector(group)) {
      return Kind.VECTOR;
    }
    if (group.getFieldCount() != 1 || !isMap(group) || !isItems(group.getType(0), 2)) {
      return null;
    }
    GroupType items = group.getType(0).asGroupType();
    Leaf.Content key = content(items.getType(0));
    if (!content(items.getType(1)).isNumber()) {
      return null;
    }
    return key == Leaf.Content.WHOLE
        ? Kind.MAP_BY_ID
        : key == Leaf.Content.TEXT ? Kind.MAP_BY_NAME : null;
  }

  private static boolean isVector(GroupType group) {
    return group.getFields().stream().map(Type::getName).toList().equals(VECTOR_FIELDS)
        && content(group.getType(0)) == Leaf.Content.WHOLE
        && content(group.getType(1)) == Leaf.Content.WHOLE
        && listContent(group.getType(2)) == Leaf.Content.WHOLE
        && listContent(group.getType(3)).isNumber();
  }

  private static boolean isMap(GroupType group) {
    LogicalTypeAnnotation meaning = group.getLogicalTypeAnnotation();
    return meaning instanceof LogicalTypeAnnotation.MapLogicalTypeAnnotation
        || meaning instanceof LogicalTypeAnnotation.MapKeyValueTypeAnnotation;
  }

  /** What a list holds, in the standard form of three levels or the older one of two. */
  private static Leaf.Content listContent(Type type) {
    if (!(type.getLogicalTypeAnnotation()
            instanceof LogicalTypeAnnotation.ListLogicalTypeAnnotation)
        || type.isPrimitive()
        || type.asGroupType().getFieldCount() != 1) {
      return Leaf.Content.UNSUPPORTED;
    }
    Type items = type.asGroupType().getType(0);
    if (items.isPrimitive()) {
      return Leaf.contentOf(items.asPrimitiveType());
    }
    return isItems(items, 1) ? content(items.asGroupType().getType(0)) : Leaf.Content.UNSUPPORTED;
  }

  private static boolean isItems(Type type, int fields) {
    return !type.isPrimitive()
        && type.isRepetition(Type.Repetition.REPEATED)
        && type.asGroupType().getFieldCount() == fields;
  }

  /** What a single value holds. */
  static Leaf.Content content(Type type) {
    return type.isPrimitive() && !type.isRepetition(Type.Repetition.REPEATED)
        ? Leaf.contentOf(type.asPrimitiveType())
        : Leaf.Content.UNSUPPORTED;
  }
}
