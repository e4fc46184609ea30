package io.vrpmon.internal.replay.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A parameter set as JSON. It is read token by token, so that every fault has its line. */
public final class ParameterFile {
  private static final Logger LOG = LoggerFactory.getLogger(ParameterFile.class);
  private static final int FORMAT_VERSION = 1;
  private static final long MAX_BYTES = 64L << 20;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxDocumentLength(MAX_BYTES).build())
          .build();

  private final JsonParser parser;
  private final Map<String, Integer> lines = new HashMap<>();
  private final List<Map<String, Double>> draws = new ArrayList<>();
  private final List<FittedSample> fittedOn = new ArrayList<>();
  private final Map<String, Prior> marketPriors = new TreeMap<>();
  private @Nullable ModelDefinition model;
  private @Nullable Map<String, Double> parameters;
  private Map<String, Double> sd = Map.of();
  private String version = "";
  private boolean failed;
  private @Nullable LocalDate dataThrough;
  private @Nullable LocalDate effectiveFrom;

  private ParameterFile(JsonParser parser) {
    this.parser = parser;
  }

  /** A valid set for a known model. A file that names no version gets one from its values. */
  public static ParameterSet read(Path path) {
    return read(path, doubt -> {});
  }

  /** Also says so if the file is of a fit that failed its diagnostics. */
  public static ParameterSet read(Path path, Consumer<String> doubts) {
    return readFitted(path, doubts).run().parameters();
  }

  /** The file's model with its default filter, and the markets that the fit saw. */
  public static FittedRun readFitted(Path path, Consumer<String> doubts) {
    return readFitted(path.toString(), () -> Files.newInputStream(path), doubts);
  }

  /** A set that comes with vrpmon, which must be of a fit that passed its diagnostics. */
  static ParameterSet readResource(URL resource) {
    Consumer<String> refuse =
        doubt -> {
          throw new IllegalStateException(doubt);
        };
    return readFitted(resource.toString(), resource::openStream, refuse).run().parameters();
  }

  private interface Opener {
    InputStream open() throws IOException;
  }

  private static FittedRun readFitted(String path, Opener opener, Consumer<String> doubts) {
    try (InputStream in = opener.open();
        JsonParser parser = FACTORY.createParser(in)) {
      ParameterFile file = new ParameterFile(parser);
      try {
        file.readDocument();
      } catch (InvalidInputException e) {
        throw e.at(path + ", line " + parser.currentLocation().getLineNr());
      }
      ParameterSet set = file.validated(path);
      if (file.failed) {
        doubts.accept(path + " failed its diagnostics");
      }
      ModelDefinition model = ModelCatalog.named(set.model());
      model.former().note(set).ifPresent(note -> LOG.warn("{}: {}", path, note));
      return new FittedRun(
          ModelRun.of(model).withParameters(set), file.fittedOn, file.marketPriors);
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNr();
      // Jackson's advice to enable one of its features is for programmers.
      String cause = e.getOriginalMessage().replaceFirst(": enable `.*", "");
      throw new InvalidInputException(path + line + ": not valid JSON: " + cause, e);
    } catch (IOException e) {
      throw new InvalidInputException("cannot read " + path + ": " + AtomicFile.reason(e), e);
    }
  }

  /** A set for the service, which takes no fit that failed its diagnostics. */
  public static ParameterSet readPassed(Path path) {
    return read(
        path,
        doubt -> {
          throw new InvalidInputException(doubt + ", so it is not published or run by the service");
        });
  }

  /** Writes the whole file or nothing. Of the diagnostics, only {@code passed} is read back. */
  public static void write(Path path, ParameterSet set, Map<String, ?> diagnostics) {
    write(path, set, Map.of(), diagnostics);
  }

  /** Also records the markets that the fit saw, and any priors that came from a pool. */
  public static void write(Path path, FittedRun model, Map<String, ?> diagnostics) {
    Map<String, Object> origin = new LinkedHashMap<>();
    if (!model.fittedOn().isEmpty()) {
      origin.put("fitted_on", model.fittedOn().stream().map(ParameterFile::toJson).toList());
    }
    if (!model.marketPriors().isEmpty()) {
      Map<String, String> priors = new TreeMap<>();
      model.marketPriors().forEach((name, prior) -> priors.put(name, prior.toString()));
      origin.put("market_priors", priors);
    }
    write(path, model.run().parameters(), origin, diagnostics);
  }

  private static void write(
      Path path, ParameterSet set, Map<String, Object> origin, Map<String, ?> diagnostics) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format", FORMAT_VERSION);
    json.put("model", set.model());
    json.put("version", set.version());
    Optional.ofNullable(set.dataThrough())
        .ifPresent(date -> json.put("data_through", date.toString()));
    Optional.ofNullable(set.effectiveFrom())
        .ifPresent(date -> json.put("effective_from", date.toString()));
    json.put("parameters", set.parameters());
    json.put("sd", set.sd());
    json.putAll(origin);
    json.put("diagnostics", diagnostics);
    json.put("draws", set.draws());
    AtomicFile.write(path, Json.of(json) + "\n");
  }

  private static Map<String, Object> toJson(FittedSample sample) {
    Map<String, Double> marks = new TreeMap<>();
    sample.marks().forEach((date, logReturn) -> marks.put(date.toString(), logReturn));
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("symbol", sample.symbol());
    json.put("from", sample.from().toString());
    json.put("through", sample.through().toString());
    json.put("marks", marks);
    return json;
  }

  private void readDocument() throws IOException {
    expect(
        parser.nextToken() == JsonToken.START_OBJECT,
        "expected a JSON object with \"model\" and \"parameters\"");
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      if (parser.nextToken() != JsonToken.VALUE_NULL) {
        readField(key);
      }
    }
    expect(parser.nextToken() == null, "text follows the closing brace");
  }

  private void readField(String key) throws IOException {
    switch (key) {
      case "format" ->
          expect(
              number(key) == FORMAT_VERSION,
              "format "
                  + parser.getText()
                  + " is not known to this release, which reads format "
                  + FORMAT_VERSION);
      case "model" -> model = ModelCatalog.named(text(key));
      case "version" -> version = text(key);
      case "data_through" -> dataThrough = date(key);
      case "effective_from" -> effectiveFrom = date(key);
      case "parameters" -> parameters = numbers(key);
      case "sd" -> sd = numbers(key);
      case "fitted_on" -> {
        expect(parser.isExpectedStartArrayToken(), "fitted_on must be an array of objects");
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          fittedOn.add(sample());
        }
      }
      case "market_priors" -> {
        expect(
            parser.isExpectedStartObjectToken(),
            "market_priors must be an object of names and priors");
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
          parser.nextToken();
          marketPriors.put(name, Prior.parse(text(name)));
        }
      }
      case "diagnostics" -> readVerdict();
      case "draws" -> {
        expect(parser.isExpectedStartArrayToken(), "draws must be an array of objects");
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          draws.add(numbers("a draw"));
        }
      }
      default ->
          throw new InvalidInputException(
              "unknown key '"
                  + key
                  + "'; a parameter file has model, parameters, sd, draws, version, fitted_on, market_priors, data_through and effective_from");
    }
  }

  private FittedSample sample() throws IOException {
    String shape =
        "each entry of fitted_on is an object with symbol, from, through and, if known, marks";
    expect(parser.isExpectedStartObjectToken(), shape);
    String symbol = null;
    LocalDate from = null;
    LocalDate through = null;
    SortedMap<LocalDate, Double> marks = new TreeMap<>();
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      parser.nextToken();
      switch (key) {
        case "symbol" -> symbol = text(key);
        case "from" -> from = date(key);
        case "through" -> through = date(key);
        case "marks" ->
            numbers(key).forEach((day, value) -> marks.put(date("a mark's key", day), value));
        default -> throw new InvalidInputException(shape);
      }
    }
    if (symbol == null || from == null || through == null) {
      throw new InvalidInputException(shape);
    }
    return new FittedSample(symbol, from, through, marks);
  }

  private void readVerdict() throws IOException {
    expect(parser.isExpectedStartObjectToken(), "diagnostics must be an object");
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      failed |= parser.nextToken() == JsonToken.VALUE_FALSE && name.equals("passed");
      parser.skipChildren();
    }
  }

  private Map<String, Double> numbers(String what) throws IOException {
    expect(parser.isExpectedStartObjectToken(), what + " must be an object of names and numbers");
    Map<String, Double> values = new LinkedHashMap<>();
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      parser.nextToken();
      values.put(name, number(name));
      lines.put(what + "." + name, parser.currentLocation().getLineNr());
    }
    return values;
  }

  /** Settings that are switches may be written true or false. */
  private double number(String what) throws IOException {
    if (parser.currentToken().isBoolean()) {
      return parser.getBooleanValue() ? 1 : 0;
    }
    expect(
        parser.currentToken().isNumeric(),
        what + " must be a number without quotes, not '" + parser.getText() + "'");
    return parser.getDoubleValue();
  }

  private String text(String what) throws IOException {
    expect(parser.currentToken().isScalarValue(), what + " must be text");
    return parser.getText();
  }

  private LocalDate date(String what) throws IOException {
    return date(what, text(what));
  }

  private static LocalDate date(String what, String text) {
    try {
      return LocalDate.parse(text);
    } catch (DateTimeException e) {
      throw new InvalidInputException(
          what + " must be a date such as 2020-03-16, not '" + text + "'", e);
    }
  }

  private static void expect(boolean holds, String otherwise) {
    if (!holds) {
      throw new InvalidInputException(otherwise);
    }
  }

  private ParameterSet validated(String path) {
    String place = path;
    try {
      if (model == null || parameters == null) {
        throw new InvalidInputException("a parameter file needs \"model\" and \"parameters\"");
      }
      Set<String> applying =
          model
              .former()
              .current(new ParameterSet(model.name(), version, parameters, sd, draws, null, null))
              .parameters()
              .keySet();
      Parameters values = model.defaults();
      for (Map.Entry<String, Double> entry : parameters.entrySet()) {
        place = path + ", line " + lines.get("parameters." + entry.getKey());
        if (applying.contains(entry.getKey())) {
          values = values.with(entry.getKey(), entry.getValue());
        }
      }
      place = path;
      // This refuses a prior of a parameter that the model lacks.
      marketPriors.keySet().forEach(values::get);
      String name =
          version.isBlank()
              ? String.format(Locale.ROOT, "file-%08x", values.asMap().hashCode())
              : version;
      ParameterSet set =
          new ParameterSet(model.name(), name, parameters, sd, draws, dataThrough, effectiveFrom);
      ModelRun.validate(set);
      return set;
    } catch (InvalidInputException e) {
      throw e.at(place);
    }
  }
}
