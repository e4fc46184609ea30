package io.vrpmon.internal.streams.view;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** The recent path of some figures, in single precision: it is for drawing. Not thread-safe. */
public final class OutputHistory {
  /** Which points to draw. */
  public enum Span {
    /** Every nowcast and close, over the last few sessions. */
    INTRADAY,
    /** One point a session: its close, or the latest nowcast while it is open. */
    DAILY
  }

  /** The figures at one time, in the order of the history's columns. */
  public record Point(Instant time, LocalDate date, boolean isFinal, float[] values) {}

  private final Deque<Point> intraday = new ArrayDeque<>();
  private final Deque<Point> daily = new ArrayDeque<>();

  void add(Point point, int capacity) {
    // Time runs backwards when a service is reset and fed again.
    dropFrom(intraday, last -> !last.time().isBefore(point.time()));
    dropFrom(daily, last -> !last.date().isBefore(point.date()));
    if (!point.isFinal() && intraday.stream().allMatch(Point::isFinal)) {
      // Months of closes before the first nowcast would be drawn as if they were minutes apart.
      keepLast(intraday, 1);
    }
    for (Deque<Point> points : List.of(intraday, daily)) {
      points.addLast(point);
      keepLast(points, capacity);
    }
  }

  /** Takes a point of the past, in place of its session's, and leaves later points alone. */
  void amend(Point point, int capacity) {
    replaceIn(daily, point, Point::date);
    keepLast(daily, capacity);
    if (intraday.stream().anyMatch(other -> other.time().equals(point.time()))) {
      replaceIn(intraday, point, Point::time);
    }
  }

  /** Takes a point of the past, unless its session has one. */
  void fill(Point point, int capacity) {
    if (daily.stream().noneMatch(other -> other.date().equals(point.date()))) {
      amend(point, capacity);
    }
  }

  private static <K extends Comparable<? super K>> void replaceIn(
      Deque<Point> points, Point point, Function<Point, K> key) {
    Deque<Point> later = new ArrayDeque<>();
    while (!points.isEmpty() && key.apply(points.getLast()).compareTo(key.apply(point)) > 0) {
      later.addFirst(points.removeLast());
    }
    dropFrom(points, last -> key.apply(last).equals(key.apply(point)));
    points.addLast(point);
    points.addAll(later);
  }

  List<Point> points(Span span) {
    return List.copyOf(span == Span.DAILY ? daily : intraday);
  }

  private static void keepLast(Deque<Point> points, int count) {
    while (points.size() > count) {
      points.removeFirst();
    }
  }

  private static void dropFrom(Deque<Point> points, Predicate<Point> superseded) {
    while (!points.isEmpty() && superseded.test(points.getLast())) {
      points.removeLast();
    }
  }
}
