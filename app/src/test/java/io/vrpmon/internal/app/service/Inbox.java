package io.vrpmon.internal.app.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A webhook on loopback, which can go away and come back on its port. */
final class Inbox implements AutoCloseable {
  final List<JsonNode> bodies = new CopyOnWriteArrayList<>();

  private HttpServer server;

  Inbox() throws IOException {
    server = listen(0);
  }

  int port() {
    return server.getAddress().getPort();
  }

  String url(String path) {
    return "http://127.0.0.1:" + port() + path;
  }

  void reopen() throws IOException {
    server = listen(port());
  }

  private HttpServer listen(int port) throws IOException {
    var started =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    started.createContext(
        "/",
        exchange -> {
          bodies.add(new ObjectMapper().readTree(exchange.getRequestBody()));
          exchange.sendResponseHeaders(200, -1);
          exchange.close();
        });
    started.start();
    return started;
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
