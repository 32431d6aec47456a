package dev.lariat.app.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The page as headless Chromium lays it out. Outside CI it is skipped where there is none. */
class ReportBrowserIT {
  @ParameterizedTest
  @CsvSource({"1200, false", "320, true"})
  void thePageFitsTheScreenFollowsTheThemeAndKeepsNamesAsText(
      int width, boolean dark, @TempDir Path folder) throws IOException, InterruptedException {
    Folders.crossValidation(folder, 0);
    Files.writeString(folder.resolve(Report.NAME), Folders.report(folder));
    Map<String, String> found = probe(folder, width, dark);
    assertThat(found)
        .containsEntry("firstLine", "Converged")
        .containsEntry("foreignElements", "0")
        .containsEntry("requests", "0")
        .containsEntry("overflow", "0")
        .containsEntry("labelsOutside", "0")
        .containsEntry("drawnCharts", "6");
    assertThat(number(found, "smallestLabel")).isGreaterThanOrEqualTo(11);
    assertThat(number(found, dark ? "background" : "ink")).isLessThan(0.2);
    assertThat(number(found, dark ? "ink" : "background")).isGreaterThan(0.8);
    assertThat(found.get("barNames")).contains(Folders.AWKWARD);
    assertThat(found.get("lineNames")).contains(Folders.AWKWARD);
  }

  private static double number(Map<String, String> found, String name) {
    return Double.parseDouble(Objects.requireNonNull(found.get(name)));
  }

  private static Map<String, String> probe(Path folder, int width, boolean dark)
      throws IOException, InterruptedException {
    Path probe = folder.resolve("probe.html");
    try (InputStream in = ReportBrowserIT.class.getResourceAsStream("probe.html")) {
      Files.copy(Objects.requireNonNull(in), probe);
    }
    List<String> command = new ArrayList<>();
    command.add(chromium().toString());
    command.addAll(
        List.of(
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--allow-file-access-from-files",
            "--user-data-dir=" + folder.resolve("profile"),
            "--blink-settings=preferredColorScheme=" + (dark ? 0 : 1),
            "--dump-dom"));
    if ("root".equals(System.getProperty("user.name"))) {
      command.add("--no-sandbox");
    }
    command.add(probe.toUri() + "#" + width);
    Path dump = folder.resolve("dump");
    Path log = folder.resolve("log");
    Process browser =
        new ProcessBuilder(command)
            .redirectOutput(dump.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(browser.waitFor(2, TimeUnit.MINUTES)).as("Chromium ended").isTrue();
      assertThat(browser.exitValue()).as(Files.readString(log)).isZero();
    } finally {
      browser.descendants().forEach(ProcessHandle::destroyForcibly);
      browser.destroyForcibly();
    }
    return Pattern.compile("^found:(\\w+)=(.*)$", Pattern.MULTILINE)
        .matcher(Files.readString(dump))
        .results()
        .collect(
            Collectors.toMap(
                line -> line.group(1), line -> URLDecoder.decode(line.group(2), UTF_8)));
  }

  private static Path chromium() {
    Optional<Path> found =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv().getOrDefault("PATH", ""))
            .map(folder -> Path.of(folder, "chromium"))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(found.isPresent() || System.getenv("CI") != null, "chromium is not on the PATH");
    return found.orElseThrow(() -> new AssertionError("CI needs chromium on the PATH"));
  }
}
