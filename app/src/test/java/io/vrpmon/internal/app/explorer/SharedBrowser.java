package io.vrpmon.internal.app.explorer;

import io.vrpmon.internal.page.Browser;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;

/** One browser for every test in the JVM, since it takes seconds to start. */
final class SharedBrowser {
  static final int WIDE = 1440;
  static final int PHONE = 390;

  private static Browser browser;

  private SharedBrowser() {}

  static synchronized Browser get() throws IOException {
    if (browser == null) {
      browser =
          new Browser(
              Prerequisites.tool("chromium").toString(),
              Prerequisites.tool("chromedriver").toString());
      Runtime.getRuntime().addShutdownHook(new Thread(browser::close));
    }
    return browser;
  }
}
