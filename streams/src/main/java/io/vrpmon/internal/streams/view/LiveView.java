package io.vrpmon.internal.streams.view;

import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.AlertReading;
import io.vrpmon.schemas.Density;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.Restatement;
import io.vrpmon.schemas.RiskAversion;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Valuation;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Every symbol's latest figures, in bounded memory. One thread writes; any may read. */
public final class LiveView {
  /** The most symbols, and the most pairs of symbol and model, that are shown. */
  static final int MAX_SERIES = 25_000;

  private static final int MAX_REJECTS = 20;

  private final Map<String, SymbolView> symbols = new ConcurrentSkipListMap<>();
  private final Deque<Reject> rejects = new ArrayDeque<>();
  private final AtomicLong omitted = new AtomicLong();
  private final Function<String, SequencerSettings> markets;
  private final int maxSeries;
  private int symbolCount;
  private int seriesCount;

  /** Takes the way to a symbol's calendar and intervals, by which its freshness is judged. */
  public LiveView(Function<String, SequencerSettings> markets) {
    this(markets, MAX_SERIES);
  }

  LiveView(Function<String, SequencerSettings> markets, int maxSeries) {
    this.markets = markets;
    this.maxSeries = maxSeries;
  }

  /**
   * Takes one record of an output topic or the journal, and may keep it.
   *
   * @param arrival null for a record that was published before this process began to watch
   */
  public void accept(SpecificRecord record, @Nullable Instant arrival) {
    if (record instanceof State state) {
      series(state.getSymbol(), state.getModel()).ifPresent(view -> view.accept(state, arrival));
    } else if (record instanceof Premium premium) {
      series(premium.getSymbol(), premium.getModel())
          .ifPresent(view -> view.accept(premium, arrival));
    } else if (record instanceof Restatement past) {
      series(past.getSymbol(), past.getModel()).ifPresent(view -> view.accept(past));
    } else if (record instanceof Density density) {
      series(density.getSymbol(), density.getModel()).ifPresent(view -> view.accept(density));
    } else if (record instanceof RiskAversion aversion) {
      series(aversion.getSymbol(), aversion.getModel()).ifPresent(view -> view.accept(aversion));
    } else if (record instanceof Alert alert && ForgottenSymbols.isEnding(alert)) {
      remove(alert.getSymbol());
    } else if (record instanceof Alert alert) {
      admit(alert.getSymbol()).ifPresent(view -> view.accept(alert));
    } else if (record instanceof AlertReading reading) {
      admit(reading.getSymbol()).ifPresent(view -> view.accept(reading));
    } else if (record instanceof JournalRecord line && line.getForgotten() == null) {
      admit(line.getSymbol()).ifPresent(view -> view.accept(line));
    } else if (record instanceof Valuation valuation) {
      admit(valuation.getSymbol()).ifPresent(view -> view.accept(valuation));
    } else if (record instanceof Reject reject) {
      remember(reject);
    }
  }

  /** The symbols, in the order of their names. */
  public List<SymbolView> symbols() {
    return List.copyOf(symbols.values());
  }

  public Optional<SymbolView> symbol(String name) {
    return Optional.ofNullable(symbols.get(name));
  }

  /** The recent rejects, newest first and without their bytes. */
  public synchronized List<Reject> recentRejects() {
    return List.copyOf(rejects);
  }

  /** How many records were passed over because the view is full. */
  public long omitted() {
    return omitted.get();
  }

  private synchronized void remember(Reject reject) {
    reject.setKey(null);
    reject.setValue(null);
    rejects.addFirst(reject);
    if (rejects.size() > MAX_REJECTS) {
      rejects.removeLast();
    }
  }

  private void remove(String symbol) {
    SymbolView gone = symbols.remove(symbol);
    if (gone != null) {
      symbolCount--;
      seriesCount -= gone.models().size();
    }
  }

  private Optional<SymbolView> admit(String name) {
    if (!symbols.containsKey(name)) {
      if (symbolCount == maxSeries) {
        omitted.incrementAndGet();
        return Optional.empty();
      }
      symbolCount++;
      symbols.put(name, new SymbolView(name, markets));
    }
    return symbol(name);
  }

  private Optional<ModelView> series(String symbol, String model) {
    return admit(symbol).flatMap(view -> view.model(model).or(() -> newSeries(view, model)));
  }

  private Optional<ModelView> newSeries(SymbolView view, String model) {
    if (seriesCount == maxSeries) {
      omitted.incrementAndGet();
      return Optional.empty();
    }
    seriesCount++;
    return Optional.of(view.add(model));
  }
}
