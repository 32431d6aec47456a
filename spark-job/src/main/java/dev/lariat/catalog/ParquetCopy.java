package dev.lariat.catalog;

import dev.lariat.spark.BlockFolder;
import dev.lariat.spark.HadoopStorage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.Job;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.execution.datasources.parquet.ParquetWriteSupport;
import org.apache.spark.sql.types.StructType;
import scala.collection.immutable.Map$;

/**
 * Encodes rows as Spark would write them to Parquet, in small files in memory.
 *
 * @param settings carries the Hadoop settings that tell Spark's writer the schema
 */
record ParquetCopy(HadoopStorage settings) implements BlockFolder.Writer<InternalRow> {
  /** A file is one task's work for the loader, and travels whole. */
  private static final long FILE_BYTES = 16 << 20;

  /** Rows that compress to nearly nothing still take memory once they are read. */
  private static final int FILE_VALUES = 1 << 23;

  private static final int ROWS_PER_CHECK = 16;

  static ParquetCopy of(SparkSession session, StructType schema) {
    try {
      Job job = Job.getInstance(new Configuration(false));
      new ParquetFileFormat().prepareWrite(session, job, Map$.MODULE$.empty(), schema);
      return new ParquetCopy(new HadoopStorage(job.getConfiguration()));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Override
  public void write(Iterator<InternalRow> rows, Consumer<byte[]> files) {
    while (rows.hasNext()) {
      Bytes file = new Bytes();
      try (ParquetWriter<InternalRow> writer =
          new Builder(file)
              .withConf(settings.configuration())
              .withCompressionCodec(CompressionCodecName.SNAPPY)
              .build()) {
        long values = 0;
        while (rows.hasNext() && values < FILE_VALUES && writer.getDataSize() < FILE_BYTES) {
          for (int k = 0; k < ROWS_PER_CHECK && rows.hasNext(); k++) {
            InternalRow row = rows.next();
            values += row.numFields();
            writer.write(row);
          }
        }
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
      files.accept(file.toByteArray());
    }
  }

  private static final class Builder extends ParquetWriter.Builder<InternalRow, Builder> {
    Builder(OutputFile file) {
      super(file);
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Spark 3.5's Parquet has only this form.
    protected WriteSupport<InternalRow> getWriteSupport(Configuration unused) {
      return new ParquetWriteSupport();
    }
  }

  private static final class Bytes extends ByteArrayOutputStream implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) {
      return new DelegatingPositionOutputStream(this) {
        @Override
        public long getPos() {
          return size();
        }
      };
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return create(blockSize);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
