package io.vrpmon.internal.replay.report;

import static io.vrpmon.internal.replay.report.Markup.escape;
import static io.vrpmon.internal.replay.report.Markup.pixels;

import io.vrpmon.internal.replay.report.Axis.Scale;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/**
 * An inline SVG chart. Series are drawn in the order added; those with a name are in the legend.
 * NaN leaves a gap.
 */
public final class Chart {
  /** Okabe and Ito's colours, which colour-blind readers can tell apart, then two more. */
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8c8c8c", "#8465c9");

  private final String title;
  private final String horizontalLabel;
  private final String verticalLabel;
  private final Scale horizontal;
  private final List<ChartSeries> series = new ArrayList<>();
  private Scale vertical = Scale.LINEAR;
  private int coloursUsed;

  private Chart(String title, String horizontalLabel, String verticalLabel, Scale horizontal) {
    this.title = title;
    this.horizontalLabel = horizontalLabel;
    this.verticalLabel = verticalLabel;
    this.horizontal = horizontal;
  }

  public static Chart overNumbers(String title, String horizontalLabel, String verticalLabel) {
    return new Chart(title, horizontalLabel, verticalLabel, Scale.LINEAR);
  }

  /** A chart whose x values come from {@link #days}. */
  public static Chart overDates(String title, String verticalLabel) {
    return new Chart(title, "", verticalLabel, Scale.DATES);
  }

  public static double[] days(List<LocalDate> dates) {
    return dates.stream().mapToDouble(date -> (double) date.toEpochDay()).toArray();
  }

  /** A density histogram over the range of the finite values. */
  public static Chart histogram(String title, String label, double[] values, int bins) {
    var range = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    double spare = range.getMin() < range.getMax() ? 0 : 0.5;
    return histogram(title, label, values, bins, range.getMin() - spare, range.getMax() + spare);
  }

  /** A density histogram of the values from {@code low} to {@code high}. */
  public static Chart histogram(
      String title, String label, double[] values, int bins, double low, double high) {
    double[] inside = Arrays.stream(values).filter(v -> v >= low && v <= high).toArray();
    double width = (high - low) / bins;
    double[] edges = new double[bins + 1];
    Arrays.setAll(edges, i -> low + i * width);
    double[] density = new double[bins];
    for (double value : inside) {
      density[Math.min(bins - 1, (int) ((value - low) / width))] += 1 / (inside.length * width);
    }
    return overNumbers(title, label, "density")
        .add(ChartSeries.Shape.BARS, "", edges, density, new double[bins]);
  }

  public Chart logScale() {
    vertical = Scale.LOG;
    return this;
  }

  public Chart line(String name, double[] x, double[] y) {
    return add(ChartSeries.Shape.LINE, name, x, y, y);
  }

  public Chart points(String name, double[] x, double[] y) {
    return add(ChartSeries.Shape.POINTS, name, x, y, y);
  }

  /** A shaded band. It shares its colour with the series added next, usually its centre line. */
  public Chart band(String name, double[] x, double[] low, double[] high) {
    return add(ChartSeries.Shape.BAND, name, x, high, low);
  }

  /** A dashed horizontal line. */
  public Chart level(String name, double y) {
    return add(ChartSeries.Shape.LEVEL, name, new double[0], new double[] {y}, new double[] {y});
  }

  /** A dashed vertical line. */
  public Chart marker(String name, double x) {
    return add(ChartSeries.Shape.MARKER, name, new double[] {x}, new double[0], new double[0]);
  }

  private Chart add(
      ChartSeries.Shape shape, String name, double[] x, double[] top, double[] bottom) {
    String colour = COLOURS.get(coloursUsed % COLOURS.size());
    coloursUsed += shape == ChartSeries.Shape.BAND ? 0 : 1;
    series.add(new ChartSeries(shape, name, colour, x.clone(), top.clone(), bottom.clone()));
    return this;
  }

  String render(int width, int height) {
    double floor = height - (horizontalLabel.isEmpty() ? 24 : 40);
    Axis x = Axis.covering(horizontal, all(ChartSeries::x), 0, 76, width - 32.0);
    DoubleStream heights = DoubleStream.concat(all(ChartSeries::top), all(ChartSeries::bottom));
    Axis y = Axis.covering(vertical, heights, 0.04, floor, 8);
    StringBuilder svg = new StringBuilder();
    svg.append("<figure><figcaption>")
        .append(escape(title))
        .append("</figcaption>")
        .append(legend());
    svg.append("<svg viewBox=\"0 0 " + width + " " + height + "\" role=\"img\" aria-label=\"");
    svg.append(escape(title)).append("\">\n");
    grid(svg, x, y, x.ticks(width / 90), y.ticks(height / 36));
    svg.append(text((x.firstPixel() + x.lastPixel()) / 2, height - 5, "middle", horizontalLabel));
    svg.append("<g transform=\"rotate(-90)\">");
    svg.append(text(-floor / 2, 12, "middle", verticalLabel)).append("</g>\n");
    series.forEach(each -> svg.append(each.render(x, y)));
    return svg.append("</svg></figure>\n").toString();
  }

  private static void grid(
      StringBuilder svg, Axis x, Axis y, List<Axis.Tick> across, List<Axis.Tick> up) {
    StringBuilder rules = new StringBuilder();
    for (Axis.Tick tick : across) {
      rules.append(ChartSeries.upright(x.pixel(tick.value()), y));
      svg.append(text(x.pixel(tick.value()), y.firstPixel() + 17, "middle", tick.label()));
    }
    for (Axis.Tick tick : up) {
      rules.append(ChartSeries.flat(x, y.pixel(tick.value())));
      svg.append(text(x.firstPixel() - 6, y.pixel(tick.value()) + 4, "end", tick.label()));
    }
    svg.append("<path class=\"grid\" d=\"").append(rules).append("\"/>\n");
  }

  private String legend() {
    StringBuilder keys = new StringBuilder("<div class=\"key\">");
    for (ChartSeries each : series) {
      if (!each.name().isEmpty()) {
        String shade = each.colour() + (each.shape() == ChartSeries.Shape.BAND ? "40" : "");
        keys.append(
            "<span><i style=\"background:%s\"></i>%s</span> "
                .formatted(shade, escape(each.name())));
      }
    }
    return keys.append("</div>").toString();
  }

  private DoubleStream all(Function<ChartSeries, double[]> values) {
    return series.stream().map(values).flatMapToDouble(Arrays::stream);
  }

  private static String text(double x, double y, String anchor, String words) {
    return "<text x=\"%s\" y=\"%s\" text-anchor=\"%s\">%s</text>"
        .formatted(pixels(x), pixels(y), anchor, escape(words));
  }
}
