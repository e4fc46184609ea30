package io.vrpmon.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.kafka.common.config.ConfigException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegistryClientTest {
  private static final Schema SCHEMA = SchemaBuilder.record("R").fields().endRecord();
  private static final StubRegistry.Answer OK = StubRegistry.Answer.schema(SCHEMA);

  private final StubRegistry registry;

  RegistryClientTest() throws IOException {
    registry = new StubRegistry().answering(OK);
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void aBriefOutageIsRiddenOut() {
    registry.answering(
        new StubRegistry.Answer(503, "busy"), new StubRegistry.Answer(429, "{}"), OK);

    assertThat(register(registry.settings())).isEqualTo(7);
    assertThat(registry.requests).hasSize(3).containsOnly("POST /subjects/t-value/versions");
  }

  @Test
  void theNextAddressIsTriedWhenOneFailsAndIsThenAskedFirst() throws IOException {
    try (var broken = new StubRegistry().answering(new StubRegistry.Answer(500, "{}"))) {
      String both = broken.url() + ", " + registry.url() + "/";
      var settings = registry.settings("schema.registry.url", both, "max.retries", 0);

      for (int call = 0; call < 3; call++) {
        assertThat(register(settings)).isEqualTo(7);
      }
      assertThat(broken.requests).hasSize(1);

      broken.answering(OK);
      registry.answering(new StubRegistry.Answer(500, "{}"));
      assertThat(register(settings)).isEqualTo(7);
    }
  }

  @Test
  void aSilentRegistryTimesOutAsAnOutage() {
    registry.answering(new StubRegistry.Answer(StubRegistry.SILENCE, ""));

    assertThat(failure(registry.settings("http.read.timeout.ms", 50, "max.retries", 1)).isOutage())
        .isTrue();
  }

  @Test
  void withoutAutoRegistrationTheSchemaIsOnlyLookedUp() {
    register(registry.settings("auto.register.schemas", "false"));

    assertThat(registry.requests).containsExactly("POST /subjects/t-value");
  }

  @Test
  void credentialsComeFromASettingOrTheAddress() {
    register(registry.settings("basic.auth.user.info", "a:p@ss"));
    register(registry.settings("schema.registry.url", registry.url().replace("//", "//a:p%40ss@")));
    register(registry.settings("bearer.auth.token", "token"));

    assertThat(registry.sent("Authorization"))
        .containsExactly("Basic YTpwQHNz", "Basic YTpwQHNz", "Bearer token");
  }

  @Test
  void aWrongPasswordIsNeitherRetriedNorQuoted() {
    registry.answering(new StubRegistry.Answer(401, "{}"));

    var failure =
        failure(
            registry.settings("schema.registry.url", registry.url().replace("//", "//a:secret@")));

    assertThat(failure.isOutage()).isFalse();
    assertThat(failure)
        .hasMessageContaining("refused the credentials")
        .hasMessageNotContaining("secret");
    assertThat(registry.requests).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "127.0.0.1:8081", "ftp://a:secret@127.0.0.1", "http://a:secret @127.0.0.1"})
  void anInvalidAddressIsRefusedUnquoted(String url) {
    assertThatThrownBy(() -> AvroSerdes.generic(Map.of("schema.registry.url", url)))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("schema.registry.url")
        .hasMessageNotContaining("secret");
  }

  @Test
  void tlsWorksOnlyWithTheCertificateTrusted(@TempDir Path directory) throws Exception {
    Path store = directory.resolve("registry.p12");
    try (var secured = StubRegistry.withTls(selfSigned(store)).answering(OK)) {
      var trusting =
          secured.settings(
              "schema.registry.ssl.truststore.location", store.toString(),
              "schema.registry.ssl.truststore.type", "PKCS12",
              "schema.registry.ssl.truststore.password", "changeit");

      assertThat(register(trusting)).isEqualTo(7);
      assertThat(failure(secured.settings()).isOutage()).isFalse();
    }
  }

  private static int register(Map<String, Object> settings) {
    return AvroSerdes.register("t", SCHEMA, settings);
  }

  private static RegistryException failure(Map<String, Object> settings) {
    return assertThrows(RegistryException.class, () -> register(settings));
  }

  private static SSLContext selfSigned(Path store) throws Exception {
    var command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-keystore",
                store.toString()));
    command.addAll(
        List.of(
            "-genkeypair -keyalg EC -storepass changeit -dname CN=test -ext san=ip:127.0.0.1"
                .split(" ")));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    char[] password = "changeit".toCharArray();
    var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(KeyStore.getInstance(store.toFile(), password), password);
    var context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    return context;
  }
}
