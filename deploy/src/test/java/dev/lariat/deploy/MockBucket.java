package dev.lariat.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A read-only S3 bucket on 127.0.0.1. Like MinIO it lists times in milliseconds, while the header
 * of a single object has whole seconds.
 */
final class MockBucket implements AutoCloseable {
  private static final String LISTED_TIME = "2025-03-01T10:00:00.789Z";
  private static final String HEADER_TIME = "Sat, 01 Mar 2025 10:00:00 GMT";
  private static final String TAG = "\"same\"";

  private final NavigableMap<String, byte[]> objects = new ConcurrentSkipListMap<>();
  private final List<String> methods = new CopyOnWriteArrayList<>();
  private final HttpServer server =
      HttpServer.create(
          new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);

  MockBucket() throws IOException {
    server.createContext("/bucket", this::serve);
    server.start();
  }

  /** With these, S3A asks nobody else for an address, a region or credentials. */
  List<String> options() {
    return Cluster.settings(
        "spark.hadoop.fs.s3a.endpoint=http://127.0.0.1:" + server.getAddress().getPort(),
        "spark.hadoop.fs.s3a.endpoint.region=us-east-1",
        "spark.hadoop.fs.s3a.cross.region.access.enabled=false",
        "spark.hadoop.fs.s3a.path.style.access=true",
        "spark.hadoop.fs.s3a.connection.ssl.enabled=false",
        "spark.hadoop.fs.s3a.input.stream.type=classic",
        "spark.hadoop.fs.s3a.aws.credentials.provider="
            + "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        "spark.hadoop.fs.s3a.access.key=dummy",
        "spark.hadoop.fs.s3a.secret.key=dummy");
  }

  void put(String key, List<String> lines) {
    objects.put(key, (String.join("\n", lines) + "\n").getBytes(UTF_8));
  }

  /** The HTTP method of each request so far. */
  List<String> methods() {
    return methods;
  }

  private void serve(HttpExchange request) throws IOException {
    try (request) {
      methods.add(request.getRequestMethod());
      String key = request.getRequestURI().getPath().replaceFirst("/bucket/?", "");
      byte[] object = objects.get(key);
      request.getResponseHeaders().set("ETag", TAG);
      request.getResponseHeaders().set("Last-Modified", HEADER_TIME);
      if (!Set.of("GET", "HEAD").contains(request.getRequestMethod())) {
        request.sendResponseHeaders(403, -1);
      } else if (key.isEmpty() && request.getRequestMethod().equals("GET")) {
        byte[] listing = list(request.getRequestURI().getRawQuery()).getBytes(UTF_8);
        request.sendResponseHeaders(200, listing.length);
        request.getResponseBody().write(listing);
      } else if (object == null) {
        request.sendResponseHeaders(404, -1);
      } else if (request.getRequestMethod().equals("HEAD")) {
        request.getResponseHeaders().set("Content-Length", Integer.toString(object.length));
        request.sendResponseHeaders(200, -1);
      } else {
        sendRange(request, object);
      }
    }
  }

  private static void sendRange(HttpExchange request, byte[] object) throws IOException {
    Matcher range =
        Pattern.compile("bytes=(\\d+)-(\\d+)")
            .matcher(String.valueOf(request.getRequestHeaders().getFirst("Range")));
    int from = range.matches() ? Integer.parseInt(range.group(1)) : 0;
    int last = range.matches() ? Integer.parseInt(range.group(2)) : object.length;
    int length = Math.min(last + 1, object.length) - from;
    request.sendResponseHeaders(206, length);
    request.getResponseBody().write(object, from, length);
  }

  private String list(String query) {
    Map<String, String> parameters = new HashMap<>();
    for (String pair : query.split("&", -1)) {
      String[] parts = pair.split("=", 2);
      parameters.put(parts[0], URLDecoder.decode(parts[parts.length - 1], UTF_8));
    }
    String prefix = parameters.getOrDefault("prefix", "");
    Set<String> items = new TreeSet<>();
    objects
        .subMap(prefix, prefix + Character.MAX_VALUE)
        .forEach(
            (key, bytes) -> {
              int slash = key.indexOf('/', prefix.length());
              items.add(
                  slash >= 0
                      ? "<CommonPrefixes><Prefix>%s</Prefix></CommonPrefixes>"
                          .formatted(key.substring(0, slash + 1))
                      : ("<Contents><Key>%s</Key><LastModified>%s</LastModified><ETag>%s</ETag>"
                              + "<Size>%d</Size></Contents>")
                          .formatted(key, LISTED_TIME, TAG, bytes.length));
            });
    return "<ListBucketResult><IsTruncated>false</IsTruncated>%s</ListBucketResult>"
        .formatted(String.join("", items));
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
