package io.vrpmon.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.security.cert.CertificateException;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** Single HTTP requests whose answers are JSON, with the registry's time-outs and TLS settings. */
final class JsonRequests {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int MAX_REPLY_BYTES = 4 << 20;

  /**
   * An answer of any status.
   *
   * @param task what was being done and where, to follow "cannot" in a message
   * @param body a missing node if it was not JSON
   */
  record Reply(String task, int status, JsonNode body) {
    RegistryException failure(String reason) {
      return new RegistryException(
          "cannot " + task + ": HTTP " + status + ", " + reason, isOutage(status), null);
    }
  }

  private final RegistrySettings settings;
  private final Optional<SSLSocketFactory> tlsSockets;

  JsonRequests(RegistrySettings settings) {
    this.settings = settings;
    tlsSockets = settings.tlsSockets();
  }

  /** Whether waiting may cure an answer of this status. */
  static boolean isOutage(int httpStatus) {
    return httpStatus >= 500 || httpStatus == 408 || httpStatus == 429;
  }

  /**
   * A POST if there is a body, and otherwise a GET.
   *
   * @throws RegistryException if no answer comes
   */
  Reply send(String task, String url, Map<String, String> headers, @Nullable String body) {
    try {
      HttpURLConnection connection = open(url);
      try {
        headers.forEach(connection::setRequestProperty);
        if (body != null) {
          connection.setDoOutput(true);
          try (OutputStream out = connection.getOutputStream()) {
            out.write(body.getBytes(UTF_8));
          }
        }
        int status = connection.getResponseCode();
        InputStream in = status < 400 ? connection.getInputStream() : connection.getErrorStream();
        return new Reply(
            task, status, json(in == null ? new byte[0] : in.readNBytes(MAX_REPLY_BYTES)));
      } finally {
        connection.disconnect();
      }
    } catch (IOException e) {
      boolean untrusted = e.getCause() instanceof CertificateException;
      throw new RegistryException("cannot " + task + ": " + e, !untrusted, e);
    }
  }

  private HttpURLConnection open(String url) throws IOException {
    var connection = (HttpURLConnection) URI.create(url).toURL().openConnection();
    connection.setConnectTimeout(settings.connectTimeoutMillis());
    connection.setReadTimeout(settings.readTimeoutMillis());
    // A redirect could carry the password to another host.
    connection.setInstanceFollowRedirects(false);
    if (connection instanceof HttpsURLConnection https) {
      tlsSockets.ifPresent(https::setSSLSocketFactory);
    }
    return connection;
  }

  private static JsonNode json(byte[] bytes) throws IOException {
    try {
      return JSON.readTree(bytes);
    } catch (JsonProcessingException e) {
      return MissingNode.getInstance();
    }
  }
}
