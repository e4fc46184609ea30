package io.vrpmon.internal.replay.report;

import static io.vrpmon.internal.replay.report.Markup.pixels;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One line, band or set of bars on a chart, drawn as an SVG path. For bars, {@code x} holds the
 * edges.
 */
record ChartSeries(
    Shape shape, String name, String colour, double[] x, double[] top, double[] bottom) {
  enum Shape {
    LINE(
        "stroke=\"%s\" fill=\"none\" stroke-width=\"1.2\" stroke-linejoin=\"round\" stroke-linecap=\"round\""),
    POINTS("stroke=\"%s\" stroke-width=\"6\" stroke-linecap=\"round\""),
    BAND("fill=\"%s\" opacity=\".25\""),
    BARS("fill=\"%s\" opacity=\".7\""),
    LEVEL("stroke=\"%s\" stroke-width=\"1.5\" stroke-dasharray=\"5 4\""),
    MARKER("stroke=\"%s\" stroke-width=\"1.5\" stroke-dasharray=\"5 4\"");

    private final String paint;

    Shape(String paint) {
      this.paint = paint;
    }
  }

  ChartSeries {
    boolean paired = shape == Shape.LINE || shape == Shape.POINTS || shape == Shape.BAND;
    if (paired && (x.length != top.length || x.length != bottom.length)) {
      throw new IllegalArgumentException("series '" + name + "' needs one value for each x");
    }
  }

  static String flat(Axis across, double y) {
    return "M" + pixels(across.firstPixel()) + " " + pixels(y) + "H" + pixels(across.lastPixel());
  }

  static String upright(double x, Axis up) {
    return "M" + pixels(x) + " " + pixels(up.firstPixel()) + "V" + pixels(up.lastPixel());
  }

  String render(Axis across, Axis up) {
    StringBuilder path = new StringBuilder();
    switch (shape) {
      case LEVEL -> path.append(up.scale().shows(top[0]) ? flat(across, up.pixel(top[0])) : "");
      case MARKER -> path.append(Double.isFinite(x[0]) ? upright(across.pixel(x[0]), up) : "");
      case BARS, POINTS, LINE, BAND -> runs(up).forEach(run -> trace(path, run, across, up));
    }
    return "<path " + shape.paint.formatted(colour) + " d=\"" + path + "\"/>\n";
  }

  private void trace(StringBuilder path, int[] run, Axis across, Axis up) {
    for (int i : run) {
      boolean starts = i == run[0] || shape == Shape.POINTS || shape == Shape.BARS;
      path.append(starts ? "M" : " ").append(pixels(across.pixel(x[i])));
      path.append(' ').append(pixels(up.pixel(top[i])));
      if (shape == Shape.BARS) {
        path.append('H').append(pixels(across.pixel(x[i + 1]) - 1));
        path.append('V').append(pixels(up.pixel(0)));
        path.append('H').append(pixels(across.pixel(x[i])));
      } else if (shape == Shape.POINTS || run.length == 1) {
        path.append("h0");
      }
    }
    for (int k = run.length - 1; shape == Shape.BAND && k >= 0; k--) {
      path.append('L').append(pixels(across.pixel(x[run[k]])));
      path.append(' ').append(pixels(up.pixel(bottom[run[k]])));
    }
  }

  /** The stretches of consecutive indices that can be drawn. */
  private List<int[]> runs(Axis up) {
    List<int[]> runs = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= top.length; i++) {
      if (i == top.length
          || !(Double.isFinite(x[i]) && up.scale().shows(top[i]) && up.scale().shows(bottom[i]))) {
        if (i > start) {
          runs.add(IntStream.range(start, i).toArray());
        }
        start = i + 1;
      }
    }
    return runs;
  }
}
