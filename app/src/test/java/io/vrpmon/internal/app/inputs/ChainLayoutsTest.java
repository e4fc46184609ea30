package io.vrpmon.internal.app.inputs;

import static io.vrpmon.internal.app.inputs.Measured.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Chains in other layouts give the figures of the plain one, or stop and name the option. */
class ChainLayoutsTest {
  private static final String TIME = "{time:yyyy-MM-dd HH:mm}";
  private static final String CONTRACT = "{root},{expiry:yyyy-MM-dd},{strike}";
  private static final String QUOTES = "{cbid},{cask},{pbid},{pask}";
  private static final String NAMES = "root,expiry,strike,call_bid,call_ask,put_bid,put_ask";

  @TempDir Path folder;

  @ParameterizedTest(name = "{0} {2}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      time,underlying,expiry,strike,c_bid,c_ask,p_bid,p_ask | TIME,CONTRACT,QUOTES |
      date,snap_ts,last_trade_time,NAMES       | {time:yyyy-MM-dd},{time},{traded:HH:mm},CONTRACT,QUOTES |
      last_trade_time,date,quote_time,NAMES    | {traded:HH:mm},{time:yyyy-MM-dd},{time:HH:mm},CONTRACT,QUOTES |
      Quote Time UTC,NAMES                       | {time@UTC:yyyy-MM-dd HH:mm},CONTRACT,QUOTES |
      Oct 17 2023 @ 8:30 AM PDT~NAMES          | CONTRACT,QUOTES |
      time,root,ExpDate,K,BidCall,OfferCall,BidPut,OfferPut | TIME,CONTRACT,QUOTES |
      date,root,expiry,strike,side,bid_1130,ask_1130 | {time:yyyy-MM-dd},CONTRACT,CE,{cbid},{cask}~{time:yyyy-MM-dd},CONTRACT,PE,{pbid},{pask} |
      time,symbol,id,bid,ask                   | TIME,SPX,{root}{expiry:yyMMdd}C{mils},{cbid},{cask}~TIME,SPX,{root}{expiry:yyMMdd}P{mils},{pbid},{pask} |
      time,Bid,Ask,root,expiry,strike,Bid,Ask  | TIME,{cbid},{cask},CONTRACT,{pbid},{pask} |
      time,Ask,Bid,root,expiry,strike,Bid.1,Ask.1 | TIME,{pask},{pbid},CONTRACT,{cbid},{cask} |
      ',,,CALLS,,Strike,PUTS,~time,root,expiry,Bid,Ask,,Ask,Bid' | TIME,{root},{expiry:yyyy-MM-dd},{cbid},{cask},{strike},{pask},{pbid} |
      a,b,c,d,e,f,g,h                          | TIME,CONTRACT,QUOTES | time=a root=b expiry=c strike=d call_bid=e call_ask=f put_bid=g put_ask=8
      time,spot,NAMES                          | TIME,4000,{root},{expiry:yyyy-MM-dd},{strike}000,QUOTES |
      time,spot,NAMES                          | TIME,4000,CONTRACT,{cbidcoin},{caskcoin},{pbidcoin},{paskcoin} |
      """)
  void anotherLayoutReadsLikeThePlainOne(String header, String row, String columns) {
    Stream<String> options =
        columns == null
            ? Stream.empty()
            : Stream.of(columns.split(" ", -1)).map("--column="::concat);

    assertLikePlain(measure(write(header, row), options.toArray(String[]::new)));
  }

  @Test
  void thePlainChainGivesTheVolatilityThatPricedIt() {
    assertThat(measure(write("time,NAMES", "TIME,CONTRACT,QUOTES")).numbers("volatility")[0])
        .isCloseTo(20, within(0.15));
  }

  @Test
  void settlementPricesAloneGiveTheFigureOfTheMids() {
    Measured measured =
        measure(
            write("time,root,expiry,strike,call_settle,put_settle", "TIME,CONTRACT,{cmid},{pmid}"));

    assertThat(measured.numbers("volatility")[0])
        .isCloseTo(
            measure(write("time,NAMES", "TIME,CONTRACT,QUOTES")).numbers("volatility")[0],
            within(0.002));
    assertThat(measured.notes()).contains("no bids and asks");
    assertThat(
            measure(write("time,Settle,root,expiry,strike,Settle", "TIME,{pmid},CONTRACT,{cmid}"))
                .rows())
        .isEqualTo(measured.rows());
  }

  @Test
  void aUnitThatNoUnderlyingPriceConfirmsMustBeStated() {
    Path file = write("time,NAMES", "TIME,{root},{expiry:yyyy-MM-dd},{strike}000,QUOTES");

    assertThat(refusal("--chain", file)).contains("--unit strike=thousandths");
    assertLikePlain(measure(file, "--unit", "strike=thousandths"));
  }

  @Test
  void aClockThatDiffersFromOptionToOptionMustBeExplained() {
    Path file = write("date,zeit,NAMES", "{time:yyyy-MM-dd},{traded:HH:mm},CONTRACT,QUOTES");

    assertThat(refusal("--chain", file)).contains("zeit", "--column time=none");
    assertThat(measure(file, "--column", "time=none").cells("time"))
        .containsExactly("2023-10-17T20:15:00Z");
  }

  @Test
  void lastTradesAndSwappedSidesAreRefused() {
    assertThat(
            refusal(
                "--chain", write("time,root,expiry,strike,type,last", "TIME,CONTRACT,C,{cmid}")))
        .contains("--column mid=");
    assertThat(refusal("--chain", write("time,NAMES", "TIME,CONTRACT,{pbid},{pask},{cbid},{cask}")))
        .contains("calls are priced like puts");
  }

  @Test
  void daysInEitherOrderGiveTheSameRows() {
    String earlier =
        InventedMarket.text("", "2023-10-16," + CONTRACT + "," + QUOTES, InventedMarket.strikes());
    String later = earlier.replace("2023-10-16", "2023-10-17");
    InventedMarket market = new InventedMarket(folder);

    assertThat(measure(market.write("date," + NAMES + "\n" + earlier + later)).rows())
        .hasSize(2)
        .isEqualTo(measure(market.write("date," + NAMES + "\n" + later + earlier)).rows());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"Date,24d,31d,1 Yr,3 Mo", "observation_date,rate_24d,rate_31d,DGS1,DGS3MO"})
  void eachExpiryTakesItsOwnRateFromACurve(String header) {
    Path chain = write("time,NAMES", "TIME,CONTRACT,QUOTES");
    Path curve = new InventedMarket(folder).write(header + "\n2023-10-16,2,8,9,8\n");
    // The first horizon lies near the expiry at 2%, and the second near the one at 8%.
    double[] curved =
        Measured.of("--chain", chain, "--horizons", "25,30", "--rates", curve).numbers("variance");
    double[] low =
        Measured.of("--chain", chain, "--horizons", "25,30", "--rate", 2 * Math.log(1.01))
            .numbers("variance");
    double[] high =
        Measured.of("--chain", chain, "--horizons", "25,30", "--rate", 2 * Math.log(1.04))
            .numbers("variance");

    assertThat((curved[0] - low[0]) / (high[0] - low[0])).isBetween(0.1, 0.3);
    assertThat((curved[1] - low[1]) / (high[1] - low[1])).isBetween(0.85, 0.97);
    Path ticks =
        new InventedMarket(folder)
            .write("time,price\n2023-10-17 11:00,4000\n2023-10-17 11:31,4001\n");
    Path closing = write("date,NAMES", "{time:yyyy-MM-dd},CONTRACT,QUOTES");
    assertThat(
            Measured.of("--chain", closing, "--ticks", ticks, "--rates", curve)
                .numbers("iv_30d")[0])
        .isCloseTo(
            Measured.of("--chain", closing, "--horizons", 30, "--rates", curve)
                .numbers("volatility")[0],
            within(1e-8));
  }

  private void assertLikePlain(Measured measured) {
    Measured plain = measure(write("time,NAMES", "TIME,CONTRACT,QUOTES"));
    assertThat(measured.cells("time")).isEqualTo(plain.cells("time"));
    assertThat(measured.numbers("volatility")[0])
        .isCloseTo(plain.numbers("volatility")[0], within(1e-9));
  }

  private static Measured measure(Path file, String... options) {
    return Measured.of(
        Stream.concat(Stream.of("--chain", file, "--horizons", 30, "--rate", 0), Stream.of(options))
            .toArray());
  }

  private Path write(String header, String row) {
    return new InventedMarket(folder)
        .write(
            header.replace("NAMES", NAMES).replace('~', '\n'),
            row.replace("TIME", TIME)
                .replace("CONTRACT", CONTRACT)
                .replace("QUOTES", QUOTES)
                .replace('~', '\n'),
            InventedMarket.strikes());
  }
}
