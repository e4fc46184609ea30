package io.vrpmon.internal.model.market.calendar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Calendar files of a user's own. */
class CalendarTextTest {
  @Test
  void theManualsExampleAddsAYearToABuiltInCalendar() throws IOException {
    String page = Files.readString(Prerequisites.root().resolve("docs/calendars.md"));
    ExchangeCalendar own =
        ExchangeCalendar.parse("own", page.split("```calendar\n", -1)[1].split("```", -1)[0]);
    ExchangeCalendar builtIn = ExchangeCalendar.named("XHKG");
    LocalDate newYear = LocalDate.of(2028, 1, 26);

    assertThat(builtIn.session(newYear)).isPresent();
    assertThat(builtIn.unknownHolidays(newYear, newYear).orElseThrow()).contains("XHKG", "2028");
    assertThat(own.session(newYear)).isEmpty();
    assertThat(own.unknownHolidays(newYear, newYear)).isEmpty();
    assertThat(own.closingTime(newYear.minusDays(1))).isEqualTo("2028-01-25T04:00:00Z");
    assertThat(own.session(LocalDate.of(2028, 12, 25))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          closed 01-01 sat-1                 | 2021-12-31 | false
          closed 12-31 sun+1                 | 2024-01-01 | false
          closed 02-29                       | 2023-02-28 | true
          CLOSED Last Monday May -7          | 2024-05-20 | false
          closed easter +39 from 2025        | 2024-05-09 | true
          closed easter +39 until 2024       | 2024-05-09 | false
          closed 2024-05-08, 2024-05-09;     | 2024-05-09 | false
          open 2024-05-11                    | 2024-05-11 | true
          early 12:00 2024-05-11             | 2024-05-11 | false
          days sun mon tue wed thu           | 2024-05-12 | true
          """)
  void aLineOpensOrClosesItsDates(String line, LocalDate date, boolean trades) {
    var calendar = ExchangeCalendar.parse("own", "zone UTC\r\nhours 9:00-17:00\r\n\t" + line);

    assertThat(calendar.session(date).isPresent()).isEqualTo(trades);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          holiday 12-25                  | a line starts with
          closed                         | names no date
          closed 02-30                   | there is no date 02-30
          closed 25/12/2027              | cannot read '25/12/2027'
          closed 3rd mon                 | is not a month
          closed 12-25 from              | is not a year
          early 12-24                    | is not a time
          early 18:00 12-24              | outside the hours
          hours 09:00-13:00 12:00-16:00  | must be in order
          hours 09:00-16:00 from 2020    | 2020
          zone Mars/Olympus              | Mars/Olympus
          known 2027                     | years like
          extends XLON                   | first line
          """)
  void aFaultNamesItsLine(String line, String cause) {
    assertThatThrownBy(() -> ExchangeCalendar.parse("own", "extends xlon # London\n\n" + line))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageStartingWith("own:3: ")
        .hasMessageContaining(cause);
  }

  @Test
  void aFileWithoutHoursIsRefused() {
    assertThatThrownBy(() -> ExchangeCalendar.parse("own", "closed 12-25"))
        .hasMessageContaining("needs the lines zone and hours");
  }
}
