package dev.lariat.cli;

import dev.lariat.base.Text;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.data.load.Packer;
import dev.lariat.data.read.Input;
import dev.lariat.data.read.RowSource;
import dev.lariat.data.store.Store;
import dev.lariat.engine.Engine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code lariat pack}. */
@Command(
    name = "pack",
    description =
        "Turn any input into a checksummed column store, with its labels, weights and names. Fits"
            + " on the store skip parsing and the shuffle, and stream it if it exceeds the memory.",
    footer = {
      "%nExamples:",
      "  lariat pack train.svm --output train.packed",
      "  lariat pack 'hdfs:///logs/*.csv' --label clicked --output hdfs:///stores/clicks",
      "  lariat fit train.packed --lambda-ratio 0.01 --output model"
    })
final class PackCommand extends Subcommand {
  @Mixin InputFlags input = new InputFlags();
  @Mixin OutputOptions output = new OutputOptions();
  @Mixin EngineOptions engines = new EngineOptions();

  @Override
  int run() {
    long began = System.nanoTime();
    try (Engine engine = engines.openFor(console(), input, output.path());
        OutputFolder folder = output.claim(engine, input.paths())) {
      engines.warnIdleInWriting(console(), engine);
      input.warnIdle(console(), engine.storage());
      console().status("Packing " + input.path());
      Packer packer = new Packer(engine, folder);
      Store store = pack(engine, packer);
      packer.remarks().forEach(console()::remark);
      console().eraseStatus();
      console()
          .result(
              "Wrote %s in %s: %s, %s and %s in %s."
                  .formatted(
                      folder.target(),
                      Text.seconds((System.nanoTime() - began) / 1e9),
                      Text.count(store.rows(), "row"),
                      Text.count(store.columns(), "column"),
                      Text.count(store.entries(), "entry"),
                      Text.bytes(store.bytes())));
    }
    return Status.DONE;
  }

  private Store pack(Engine engine, Packer packer) {
    if (input.holdsColumns(engine.storage())) {
      return packer.pack(input.path(), input.options());
    }
    RowSource rows = Input.open(engine, input.path(), input.options());
    console().note("Reading " + input.path() + ": " + rows.description());
    if (!rows.names().isComplete()) {
      console()
          .warn(
              "the input has too many feature names to keep: a model from the store lists"
                  + " those features by id, and can still score the original input");
    }
    return packer.pack(rows, input.options());
  }
}
