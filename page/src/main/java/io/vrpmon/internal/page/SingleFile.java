package io.vrpmon.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;

/** A report as one HTML file that holds its scripts, styles and data, and may fetch nothing. */
public final class SingleFile {
  private static final String ENTRY = "report.js";

  private SingleFile() {}

  /**
   * The whole file.
   *
   * @param title as HTML, escaped already
   * @param body the same
   * @param json the scripts' data. It is compressed and in Base64, so none of its text can be read
   *     as markup
   */
  public static String of(String title, CharSequence body, byte[] json) {
    // An import map lets the scripts stay the modules that the service serves one by one.
    String imports =
        Assets.scripts(ENTRY).entrySet().stream()
            .map(script -> "\"%s\":\"%s\"".formatted(script.getKey(), address(script.getValue())))
            .collect(Collectors.joining(",\n", "{\"imports\":{\n", "}}"));
    return """
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8">
        <meta name="viewport" content="width=device-width,initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none';style-src 'unsafe-inline';script-src data: 'sha256-%s'">
        <title>%s</title><style>
        %s%s%s</style></head><body class="report">
        %s<noscript><p class="notice">The charts need JavaScript.</p></noscript>
        <script id="data" type="application/gzip">%s</script>
        <script type="importmap">%s</script>
        <script type="module" src="%s"></script>
        </body></html>
        """
        .formatted(
            base64(digest(imports)),
            title,
            Assets.text("uplot.css"),
            Assets.text("page.css"),
            Assets.text("report.css"),
            body,
            base64(compressed(json)),
            imports,
            address("import \"" + ENTRY + "\";"));
  }

  /** A script at a data address has no folder, so it imports others by their bare names. */
  private static String address(String script) {
    return "data:text/javascript;charset=utf-8;base64,"
        + base64(script.replace("from \"./", "from \"").getBytes(UTF_8));
  }

  private static byte[] compressed(byte[] bytes) {
    var out = new ByteArrayOutputStream();
    try (var gzip = new GZIPOutputStream(out)) {
      gzip.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  private static byte[] digest(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }
}
