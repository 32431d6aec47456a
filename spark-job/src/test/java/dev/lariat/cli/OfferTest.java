package dev.lariat.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.Lariat;
import dev.lariat.ml.LariatRegressor;
import dev.lariat.spark.Envelope;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** What users can call is listed in offer.txt, which may gain lines but never lose one. */
final class OfferTest {
  @Test
  void thePublicClassesAndTheFlagsAreThoseListed() throws Exception {
    Set<String> offer = new TreeSet<>();
    for (Class<?> inPackage : List.of(Lariat.class, LariatRegressor.class)) {
      for (Class<?> type : classesBeside(inPackage)) {
        if (isPublic(type)) {
          addSignatures(type, offer);
        }
      }
    }
    for (String name : Main.COMMANDS) {
      Set<String> flags =
          new CommandLine(Main.command(name)).getCommandSpec().optionsMap().keySet();
      flags.forEach(flag -> offer.add("lariat " + name + " " + flag));
    }
    // Users write these names in spark-submit's command and in Spark's settings.
    Stream.of(Main.class, Envelope.class).forEach(type -> offer.add("name " + type.getName()));
    Files.write(Files.createDirectories(Path.of("target")).resolve("offer.txt"), offer);
    try (InputStream listed = OfferTest.class.getResourceAsStream("offer.txt")) {
      List<String> promised = new String(listed.readAllBytes(), UTF_8).lines().toList();
      assertThat(promised.stream().filter(line -> !offer.contains(line))).as("lost").isEmpty();
      assertThat(offer.stream().filter(line -> !promised.contains(line)))
          .as("to be listed; see target/offer.txt")
          .isEmpty();
    }
  }

  private static boolean isPublic(Class<?> type) {
    return type == null
        || (Modifier.isPublic(type.getModifiers()) && isPublic(type.getEnclosingClass()));
  }

  private static void addSignatures(Class<?> type, Set<String> offer) {
    offer.add("class " + type.getName());
    Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
        .filter(parent -> parent != Object.class && isPublic(parent))
        .forEach(parent -> offer.add("class " + type.getName() + " is a " + parent.getName()));
    Stream.<Member[]>of(
            type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
        .flatMap(Arrays::stream)
        .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
        .forEach(member -> offer.add(member.toString()));
  }

  /** Another module's classes lie in a folder or in a jar, as the build's phase has it. */
  private static List<Class<?>> classesBeside(Class<?> known)
      throws IOException, URISyntaxException, ClassNotFoundException {
    Path root = Path.of(known.getProtectionDomain().getCodeSource().getLocation().toURI());
    String folder = known.getPackageName().replace('.', '/');
    List<Class<?>> classes = new ArrayList<>();
    try (FileSystem jar = Files.isDirectory(root) ? null : FileSystems.newFileSystem(root);
        Stream<Path> files = Files.list(jar == null ? root.resolve(folder) : jar.getPath(folder))) {
      for (String name : files.map(file -> file.getFileName().toString()).toList()) {
        if (name.endsWith(".class")) {
          classes.add(Class.forName(known.getPackageName() + "." + name.replace(".class", "")));
        }
      }
    }
    return classes;
  }
}
