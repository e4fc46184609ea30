package io.vrpmon.internal.model.market.options;

import static io.vrpmon.internal.model.market.options.Chains.FLAT;
import static io.vrpmon.internal.model.market.options.Chains.NOW;
import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.events.MarketEvent.OptionQuotes;
import io.vrpmon.internal.model.market.events.OptionQuote;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QuoteBookTest {
  private static final Duration STALE_AFTER = Duration.ofMinutes(30);
  private static final List<OptionQuote> CHAIN = FLAT.quotes(23, 37);

  private final QuoteBook book = new QuoteBook(STALE_AFTER);

  @Test
  void quotesOneAtATimeGiveWhatTheirSnapshotGives() {
    book.accept(
        new OptionQuotes(NOW.minusSeconds(9), true, 1000, new Chains(0.5, 0, 0).quotes(23, 37)));
    List<OptionQuote> shuffled = new ArrayList<>(CHAIN);
    Collections.shuffle(shuffled, new java.util.Random(1));
    shuffled.forEach(
        quote -> book.accept(new OptionQuotes(NOW, false, Double.NaN, List.of(quote))));

    assertThat(figure(book, NOW))
        .isEqualTo(Chains.surface(CHAIN, Chains.RATE).impliedVariance(30, VarianceMethod.CBOE));
    assertThat(figure(book, NOW).quality()).isEqualTo(Quality.OK);
  }

  @Test
  void aSnapshotReplacesEarlierQuotesAndJoinsThoseOfItsOwnInstant() {
    book.accept(new OptionQuotes(NOW.minusSeconds(9), true, 1000, CHAIN));
    book.accept(new OptionQuotes(NOW, true, 1000, FLAT.quotes(23)));
    assertThat(figure(book, NOW).quality()).isEqualTo(Quality.NOT_BRACKETED);

    book.accept(new OptionQuotes(NOW, true, 1000, FLAT.quotes(37)));
    assertThat(figure(book, NOW).quality()).isEqualTo(Quality.OK);
  }

  @Test
  void quotesGoStaleEachByItsOwnAge() {
    assertThat(figure(book, NOW).quality()).isEqualTo(Quality.NO_QUOTES);
    book.accept(new OptionQuotes(NOW, true, 1000, CHAIN));
    Instant later = NOW.plus(STALE_AFTER).plusSeconds(1);
    assertThat(figure(book, later).quality()).isEqualTo(Quality.STALE);
    assertThat(figure(book, later.minusSeconds(1)).quality()).isEqualTo(Quality.OK);

    book.accept(
        new OptionQuotes(
            later,
            false,
            1000,
            CHAIN.stream().filter(quote -> Math.abs(quote.strike() - 1000) < 30).toList()));
    assertThat(figure(book, later).quality()).isEqualTo(Quality.TRUNCATED);
  }

  @Test
  void aRestoredBookGivesTheSameFiguresAndBytes() {
    book.accept(new OptionQuotes(NOW, true, 1000, CHAIN));

    QuoteBook restored = QuoteBook.restore(STALE_AFTER, new StateReader(bytes(book)));

    assertThat(bytes(restored)).isEqualTo(bytes(book));
    assertThat(figure(restored, NOW)).isEqualTo(figure(book, NOW));
    assertThat(restored.surface(NOW, 0.04).panel())
        .isNotEmpty()
        .isEqualTo(book.surface(NOW, 0.04).panel());
  }

  @Test
  void aFloodOfContractsNeitherGrowsTheBookNorPushesOutTheNearOnes() {
    book.accept(new OptionQuotes(NOW, true, 1000, CHAIN));
    flood(Chains.in(900));
    int full = bytes(book).length;

    flood(Chains.in(800));

    assertThat(bytes(book)).hasSize(full);
    assertThat(figure(book, NOW).quality()).isEqualTo(Quality.OK);
  }

  @Test
  void impossibleQuotesAreNamedAndCrossedOnesAreNot() {
    assertThat(fault(Double.NaN, 1, 2))
        .hasValueSatisfying(reason -> assertThat(reason).contains("strike"));
    assertThat(fault(100, -1, 2)).hasValueSatisfying(reason -> assertThat(reason).contains("-1.0"));
    assertThat(fault(100, 1, Double.POSITIVE_INFINITY)).isPresent();
    assertThat(fault(100, 3, 2)).isEmpty();
    assertThat(fault(100, Double.NaN, 2)).isEmpty();
  }

  private void flood(Instant expiry) {
    List<OptionQuote> quotes =
        IntStream.rangeClosed(1, QuoteBook.MAX_CONTRACTS)
            .mapToObj(strike -> new OptionQuote(expiry, strike, true, 1, 2, 0, 0))
            .toList();
    book.accept(new OptionQuotes(NOW, false, 1000, quotes));
  }

  private static Optional<String> fault(double strike, double bid, double ask) {
    return QuoteBook.fault(
        new OptionQuotes(
            NOW,
            false,
            Double.NaN,
            List.of(new OptionQuote(Chains.in(9), strike, true, bid, ask, 0, 0))));
  }

  private static byte[] bytes(QuoteBook book) {
    StateWriter out = new StateWriter();
    book.save(out);
    return out.toBytes();
  }

  private static CheckedValue<ImpliedVariance> figure(QuoteBook book, Instant time) {
    return book.surface(time, Chains.RATE).impliedVariance(30, VarianceMethod.CBOE);
  }
}
