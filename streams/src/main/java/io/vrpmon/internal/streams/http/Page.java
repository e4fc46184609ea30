package io.vrpmon.internal.streams.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.config.RoutesConfig;
import io.vrpmon.internal.page.Assets;

/** The routes of the live page's files. */
final class Page {
  private Page() {}

  static void addTo(RoutesConfig routes) {
    serve(routes, "/", "text/html", Assets.text("index.html"));
    serve(routes, "/assets/icon.svg", "image/svg+xml", Assets.text("icon.svg"));
    serve(routes, "/assets/page.css", "text/css", Assets.text("page.css"));
    serve(routes, "/assets/uplot.css", "text/css", Assets.text("uplot.css"));
    Assets.scripts("main.js")
        .forEach((name, source) -> serve(routes, "/assets/" + name, "text/javascript", source));
  }

  private static void serve(RoutesConfig routes, String path, String type, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    routes.get(path, http -> http.contentType(type + "; charset=utf-8").result(bytes));
  }
}
