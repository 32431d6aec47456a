package dev.lariat.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.base.WrongCallException;
import java.util.Arrays;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.JavaSerializer;
import org.junit.jupiter.api.Test;

class SparkSettingsTest {
  @Test
  void theUsersSettingsStay() {
    SparkConf conf =
        new SparkConf(false)
            .setMaster("yarn")
            .setAppName("nightly")
            .set("spark.serializer", JavaSerializer.class.getName())
            .set("spark.kryo.classesToRegister", "java.util.UUID")
            .set("spark.scheduler.minRegisteredResourcesRatio", "0.5");
    SparkSettings.complete(conf, null, "lariat fit");
    assertThat(conf.get("spark.master")).isEqualTo("yarn");
    assertThat(conf.get("spark.app.name")).isEqualTo("nightly");
    assertThat(conf.get("spark.serializer")).isEqualTo(JavaSerializer.class.getName());
    assertThat(conf.get("spark.kryo.classesToRegister")).startsWith("java.util.UUID,");
    assertThat(conf.get("spark.scheduler.minRegisteredResourcesRatio")).isEqualTo("0.5");
    assertThat(conf.contains("spark.driver.host")).isFalse();
  }

  @Test
  void localModeListensOnlyOnTheLoopbackAddress() {
    SparkConf conf = SparkSettings.complete(new SparkConf(false), "local[2]", "lariat fit");
    assertThat(conf.get("spark.driver.bindAddress")).isEqualTo("127.0.0.1");
    assertThat(conf.get("spark.ui.enabled")).isEqualTo("false");
    assertThat(conf.get("spark.app.name")).isEqualTo("lariat fit");
  }

  @Test
  void aMistypedMasterIsAWrongCall() {
    SparkLog.silence();
    SparkConf conf = new SparkConf().set("spark.driver.host", "127.0.0.1");
    conf.set("spark.ui.enabled", "false");
    assertThatThrownBy(() -> SparkEngine.start(SparkSettings.complete(conf, "locale[2]", "test")))
        .isInstanceOf(WrongCallException.class)
        .hasMessageContaining("locale[2]");
  }

  @Test
  void theDefaultParallelismIsNotTakenForTheCores() {
    try (SparkEngine engine =
        LocalSpark.start("local[6]", "spark.default.parallelism", "1000", "spark.task.cpus", "2")) {
      assertThat(engine.cores()).isEqualTo(3);
      assertThat(engine.cluster()).isEmpty();
    }
  }

  @Test
  void aRunningContextIsUsedAndLeftRunning() {
    try (SparkEngine platform = LocalSpark.start("local[1]")) {
      try (SparkEngine guest = SparkEngine.start(null, "guest", false)) {
        assertThat(guest.context()).isSameAs(platform.context());
      }
      assertThat(platform.map("echo", 2, k -> k)).containsExactly(0, 1);
      assertThatThrownBy(() -> SparkEngine.start("local[2]", "guest", false))
          .isInstanceOf(WrongCallException.class)
          .hasMessageContaining("local[1]");
    }
  }

  @Test
  void javaSerialisationServesToo() {
    try (SparkEngine engine =
        LocalSpark.start("local[1]", "spark.serializer", JavaSerializer.class.getName())) {
      long[] values = new long[100_000];
      Arrays.setAll(values, i -> -7L * i);
      assertThat(engine.map("echo", 1, k -> values).get(0)).isNotSameAs(values).isEqualTo(values);
    }
  }

  @Test
  void aContextThatWouldRefuseTheEnvelopeIsRefusedWithTheCure() {
    SparkLog.silence();
    SparkConf conf = SparkSettings.complete(new SparkConf(), "local[1]", "test");
    conf.set("spark.kryo.registrationRequired", "true");
    try (SparkEngine foreign = SparkEngine.start(conf.remove("spark.kryo.classesToRegister"))) {
      assertThatThrownBy(() -> SparkEngine.on(foreign.context()))
          .isInstanceOf(WrongCallException.class)
          .hasMessageContainingAll("dev.lariat.spark.Envelope", "spark.kryo.classesToRegister");
    }
  }
}
