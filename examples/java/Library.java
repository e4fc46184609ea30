import io.vrpmon.BandSeries;
import io.vrpmon.FilterResult;
import io.vrpmon.History;
import io.vrpmon.LiveMonitor;
import io.vrpmon.Model;
import io.vrpmon.Models;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Locale;

/**
 * Prints the last 30-day premium of a daily file, and then that of one more session, fed live. From
 * an unpacked archive:
 *
 * <pre>
 * java --add-modules jdk.incubator.vector -cp 'lib/*' examples/java/Library.java FILE DATE CLOSE VIX
 * </pre>
 */
public final class Library {
  private Library() {}

  public static void main(String[] args) {
    History history = History.read(Path.of(args[0]));
    Model model = Models.named("desk");
    printLast(model.filter(history));

    LocalDate date = LocalDate.parse(args[1]);
    LiveMonitor live = model.monitor(history);
    live.implied(live.closingTime(date), 30, Double.parseDouble(args[3]));
    live.close(date, Double.parseDouble(args[2]));
    live.endSession(date);
    printLast(live.poll());
  }

  private static void printLast(FilterResult result) {
    result.warnings().forEach(System.err::println);
    BandSeries premium = result.premium(30);
    int last = result.dates().size() - 1;
    System.out.printf(
        Locale.ROOT,
        "%s %.8f (%.8f to %.8f)%n",
        result.dates().get(last),
        premium.mean()[last],
        premium.q05()[last],
        premium.q95()[last]);
  }
}
