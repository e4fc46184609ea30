package io.vrpmon.internal.replay.inputs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.events.MarketEvent.OptionQuotes;
import io.vrpmon.internal.model.market.events.MarketEvent.RateReport;
import io.vrpmon.internal.model.market.events.MarketEvent.SessionClose;
import io.vrpmon.internal.model.market.events.MarketEvent.Tick;
import io.vrpmon.internal.model.market.events.OptionQuote;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.InputSeries;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.inputs.series.Quantity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MarketInputsTest {
  private static final ExchangeCalendar NEW_YORK = ExchangeCalendar.named("XNYS");
  private static final InputSeries PRICES = InputSeries.of(Quantity.CLOSE);

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();
  private final MarketInputs.Builder inputs =
      MarketInputs.builder(InputSettings.of("SPX", NEW_YORK, notes::add));

  @Test
  void allKindsOfFileMergeInTheSequencersOrder() throws IOException {
    inputs.daily(file("date,close,rv,iv_30d\n2024-01-04,101,1e-4,20\n2024-01-03,100,1e-4,21\n"));
    inputs.intraday(
        PRICES,
        file("time,price\n2024-01-03 15:00,99\n2024-01-03 16:10,99\n2024-01-04 16:00,99\n"));
    inputs.chains(file("date,expiry,type,strike,bid,ask\n2024-01-03,2024-02-02,C,100,1,2\n"));
    inputs.series(
        InputSeries.of(Quantity.RATE),
        file("date,DGS3MO\n2023-12-28,5.1\n2023-12-29,5.2\n2024-01-04,5.3\n2024-01-05,5.4\n"));

    assertThat(events(MarketEvent.class))
        .hasSize(12)
        .isSortedAccordingTo(SequencerSettings.of(NEW_YORK).order());
    assertThat(events(RateReport.class))
        .extracting(report -> Math.round(1000 * report.rate()))
        .containsExactly(52L, 53L);
    assertThat(inputs.build().channels()).containsExactlyInAnyOrder(Channel.values());
  }

  @Test
  void aVendorsHolidayFillingIsDroppedButAMovingPriceMakesASession() throws IOException {
    inputs.daily(
        file(
            "date,close,iv_30d\n2024-07-03,100,20\n2024-07-04,100,20\n2024-07-05,101,20\n2024-07-06,102,20\n"));

    assertThat(events(SessionClose.class))
        .extracting(close -> close.date().getDayOfMonth())
        .containsExactly(3, 5, 6);
    assertThat(notes).anyMatch(note -> note.contains("ignoring") && note.contains("2024-07-04"));
  }

  @ParameterizedTest
  @CsvSource({"09:30,15:55", "09:34,15:59", "09:35,16:00"})
  void aBarsCloseIsKnownAtItsEndHoweverItIsStamped(LocalTime first, LocalTime last)
      throws IOException {
    StringBuilder bars = new StringBuilder("time,open,close\n");
    for (LocalTime time = first; !time.isAfter(last); time = time.plusMinutes(5)) {
      bars.append("2024-01-03 ").append(time).append(",100,101\n");
    }
    inputs.intraday(PRICES, file(bars.toString()));

    assertThat(events(Tick.class))
        .hasSize(79)
        .extracting(tick -> tick.time().toString(), Tick::price)
        .startsWith(tuple("2024-01-03T14:30:00Z", 100.0), tuple("2024-01-03T14:35:00Z", 101.0))
        .endsWith(tuple("2024-01-03T21:00:00Z", 101.0));
  }

  @Test
  void datesThatAZoneHasShiftedAreRefused() {
    assertThatThrownBy(
            () -> inputs.daily(file("date,close\n2024-07-11T23:00Z,100\n2024-07-14T23:00Z,101\n")))
        .hasMessageContainingAll("line 3", "Sunday");
  }

  @Test
  void barsThatTouchBothEdgesOfTheSessionNeedTheOption() {
    assertThatThrownBy(
            () ->
                inputs.intraday(
                    PRICES,
                    file(
                        "time,open,close\n2024-01-03 09:30,1,1\n2024-01-03 09:35,1,1\n2024-01-03 16:00,1,1\n")))
        .hasMessageContaining("--bar-time");
  }

  @Test
  void onlyTheSymbolsOwnRegularTradesAreRead() throws IOException {
    inputs.intraday(
        PRICES,
        file(
            """
            DT,SYMBOL,COND,PRICE,CORR
            2024-01-03 10:00,NDX,,1,0
            2024-01-03 10:01,^SPX,F I,2,0
            2024-01-03 10:02,^SPX,Z,3,0
            2024-01-03 10:03,^SPX,,4,8
            2024-01-03 10:04,^SPX,NA,5,0
            """));

    assertThat(events(Tick.class)).extracting(Tick::price).containsExactly(2.0, 5.0);
    assertThat(notes).anyMatch(note -> note.contains("leaving out 2 trades"));
  }

  static Stream<String> oneDateTwoSettlements() {
    return Stream.of(
        """
        SPX (S&P 500 INDEX),4700.5,+7.24,
        Jan 03 2024 @ 20:03 ET,
        Calls,Last Sale,Net,Bid,Ask,Vol,Open Int,Puts,Last Sale,Net,Bid,Ask,Vol,Open Int,
        24 Jan 4700.00 (SPX2420A4700-E),0,0,1,2,5,6,24 Jan 4700.00 (SPX2420M4700-E),0,0,3,4,7,8,
        24 Jan 4700.00 (SPXW2419A4700-E),0,0,1,2,5,6,24 Jan 4700.00 (SPXW2419M4700-E),0,0,3,4,7,8,
        """,
        """

        S&P 500 INDEX,Last: 4700.5,Change:  -4.4
        "Date: January 3, 2024 at 5:34 PM EST",Bid: 4699,Ask: 4701,Size: 1*1,Volume: 0
        Expiration Date,Calls,Bid,Ask,Volume,Open Interest,Strike,Puts,Bid,Ask,Volume,Open Interest
        Fri Jan 19 2024,SPX240119C04700000,1,2,5,6,4700.00,SPX240119P04700000,3,4,7,8
        Fri Jan 19 2024,SPXW240119C04700000,1,2,5,6,4700.00,SPXW240119P04700000,3,4,7,8
        """,
        """
        quote_date;underlying_price;root;expiration;strike;option_type;bid;ask;volume;open_interest
        01/03/2024;4700,5;SPX;01/19/2024;4700;C;1;2;5;6
        01/03/2024;4700,5;SPX;01/19/2024;4700;P;3;4;7;8
        01/03/2024;4700,5;SPXW;01/19/2024;4700;call;1;2;5;6
        01/03/2024;4700,5;SPXW;01/19/2024;4700;put;3;4;7;8
        """);
  }

  @ParameterizedTest
  @MethodSource("oneDateTwoSettlements")
  void spxAndSpxwOfOneDateAreSeparateStrips390MinutesApart(String text) throws IOException {
    inputs.chains(file(text));

    Instant morning = Instant.parse("2024-01-19T14:30:00Z");
    Instant afternoon = morning.plus(Duration.ofMinutes(390));
    List<OptionQuote> quotes =
        List.of(
            new OptionQuote(morning, 4700, true, 1, 2, 5, 6),
            new OptionQuote(morning, 4700, false, 3, 4, 7, 8),
            new OptionQuote(afternoon, 4700, true, 1, 2, 5, 6),
            new OptionQuote(afternoon, 4700, false, 3, 4, 7, 8));
    assertThat(events(OptionQuotes.class))
        .containsExactly(
            new OptionQuotes(Instant.parse("2024-01-03T21:15:00Z"), true, 4700.5, quotes));
  }

  @Test
  void aMidPriceIsBothBidAndAskAndASaturdayExpirySettlesOnFridayMorning() throws IOException {
    inputs.chains(file("date,expiry,type,strike,mid\n2009-01-02,2009-01-17,C,900,41.5\n"));

    assertThat(events(OptionQuotes.class).get(0).quotes())
        .extracting(quote -> quote.expiry().toString(), OptionQuote::bid, OptionQuote::ask)
        .containsExactly(tuple("2009-01-16T14:30:00Z", 41.5, 41.5));
  }

  @Test
  void twoQuotesOfOneOptionWithNoRootToTellThemApartAreRefused() {
    assertThatThrownBy(
            () ->
                inputs.chains(
                    file(
                        "date,expiry,type,strike,bid,ask\n2024-01-03,2024-01-19,C,9,1,2\n2024-01-03,2024-01-19,C,9,1,3\n")))
        .hasMessageContainingAll("line 3", "root");
  }

  @Test
  void optionsOnTwoUnderlyingsAreNeverMixed() {
    assertThatThrownBy(
            () ->
                inputs.chains(
                    file(
                        "date,contract,bid,ask\n2024-01-03,SPX240119C04700000,1,2\n2024-01-03,SPY240119C00470000,1,2\n")))
        .hasMessageContainingAll("line 3", "SPX and SPY");
  }

  @Test
  void laterQuotesOfADayAreUpdatesAndANewDayStartsAfresh() throws IOException {
    String option = ",2024-02-02,C,100,1,2\n";
    inputs.chains(
        file(
            "time,expiry,type,strike,bid,ask\n2024-01-04 10:00"
                + option
                + "2024-01-03 10:00"
                + option
                + "2024-01-03 10:01"
                + option));

    assertThat(events(OptionQuotes.class))
        .extracting(OptionQuotes::snapshot)
        .containsExactly(true, false, true);
  }

  private FileColumn file(String text) throws IOException {
    return new FileColumn(
        Files.writeString(Files.createTempFile(folder, "input", ".csv"), text), null);
  }

  private <T> List<T> events(Class<T> kind) {
    List<T> events = new ArrayList<>();
    inputs
        .build()
        .events(null, null)
        .map(event -> kind.isInstance(event) ? kind.cast(event) : null)
        .drain(events::add);
    return events;
  }
}
