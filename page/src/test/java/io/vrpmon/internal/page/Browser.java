package io.vrpmon.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Headless Chromium, driven over the WebDriver protocol. It can resolve no host but loopback. The
 * benchmarks use it too, so it needs no test library.
 */
public final class Browser implements AutoCloseable {
  // These are WebDriver's codes for keys.
  public static final String ENTER = "\uE007";
  public static final String HOME = "\uE011";
  public static final String LEFT = "\uE012";
  public static final String RIGHT = "\uE014";

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern STARTED = Pattern.compile("started successfully on port (\\d+)");
  private static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("patience", 120));

  private final HttpClient client = HttpClient.newHttpClient();
  private final Process driver;
  private String address;

  /** Takes the paths of the two programs. */
  public Browser(String chromium, String chromedriver) throws IOException {
    var arguments =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"));
    if ("root".equals(System.getProperty("user.name"))) {
      arguments.add("--no-sandbox");
    }
    var options = Map.of("binary", chromium, "args", arguments);
    driver =
        new ProcessBuilder(chromedriver, "--port=0")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    String port =
        driver
            .inputReader(UTF_8)
            .lines()
            .map(STARTED::matcher)
            .filter(Matcher::find)
            .findFirst()
            .orElseThrow()
            .group(1);
    address = "http://127.0.0.1:" + port + "/session";
    var capabilities = Map.of("alwaysMatch", Map.of("goog:chromeOptions", options));
    address += "/" + post("", Map.of("capabilities", capabilities)).get("sessionId").asText();
  }

  /** Loads a page afresh, in a window of so many pixels. */
  public void open(String url, int width) {
    command(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 1000, "deviceScaleFactor", 1, "mobile", false));
    post("/url", Map.of("url", "about:blank"));
    errors();
    post("/url", Map.of("url", url));
  }

  /** Runs a command of the DevTools protocol. */
  public JsonNode command(String name, Map<String, ?> parameters) {
    return post("/goog/cdp/execute", Map.of("cmd", name, "params", parameters));
  }

  /** The value of an expression, or what it resolves to if it is a promise. */
  public JsonNode evaluate(String expression) {
    return post("/execute/sync", Map.of("script", "return " + expression, "args", List.of()));
  }

  /** What a reader sees in the first match, on one line; empty if that is hidden. */
  public String text(String selector) {
    String script =
        "[document.querySelector('%s')].map(e => e?.checkVisibility() ? e.innerText : '')[0]";
    return evaluate(script.formatted(selector)).asText().replaceAll("\\s+", " ").strip();
  }

  public void awaitText(String selector, String expected) throws InterruptedException {
    if (!comesTrue(() -> text(selector).contains(expected))) {
      throw new AssertionError(
          "%s shows \"%s\" without \"%s\", and the console %s"
              .formatted(selector, text(selector), expected, errors()));
    }
  }

  public void await(String condition) throws InterruptedException {
    if (!comesTrue(() -> evaluate("Boolean(" + condition + ")").asBoolean())) {
      throw new AssertionError(condition + " stays false, and the console shows " + errors());
    }
  }

  public void click(String selector) {
    post("/element/" + find(selector) + "/click", Map.of());
  }

  /** Gives an element the focus, and presses keys. */
  public void type(String selector, String keys) {
    post("/element/" + find(selector) + "/value", Map.of("text", keys));
  }

  public void back() {
    post("/back", Map.of());
  }

  /** Clicks a button that saves a file, and returns the file's text in place of saving it. */
  public String download(String selector) {
    evaluate("URL.createObjectURL = blob => (window.saved = blob.text(), 'javascript:')");
    evaluate("HTMLAnchorElement.prototype.click = () => {}");
    click(selector);
    return evaluate("window.saved").asText();
  }

  /**
   * The console's warnings and errors since the last call, blocked and failed requests included.
   */
  public List<String> errors() {
    return post("/se/log", Map.of("type", "browser")).findValuesAsText("message");
  }

  @Override
  public void close() {
    try {
      send(HttpRequest.newBuilder(URI.create(address)).DELETE());
    } finally {
      driver.destroy();
    }
  }

  private static boolean comesTrue(BooleanSupplier condition) throws InterruptedException {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (!condition.getAsBoolean()) {
      if (Instant.now().isAfter(deadline)) {
        return false;
      }
      Thread.sleep(100);
    }
    return true;
  }

  private String find(String selector) {
    return post("/element", Map.of("using", "css selector", "value", selector))
        .elements()
        .next()
        .asText();
  }

  private JsonNode post(String path, Map<String, ?> body) {
    return send(
        HttpRequest.newBuilder(URI.create(address + path))
            .POST(HttpRequest.BodyPublishers.ofString(JSON.valueToTree(body).toString())));
  }

  private JsonNode send(HttpRequest.Builder request) {
    try {
      var reply =
          client.send(
              request.timeout(Duration.ofMinutes(2)).build(), HttpResponse.BodyHandlers.ofString());
      if (reply.statusCode() != 200) {
        throw new IllegalStateException(reply.body());
      }
      return JSON.readTree(reply.body()).get("value");
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
