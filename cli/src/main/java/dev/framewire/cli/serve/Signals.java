package dev.framewire.cli.serve;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.ExitCode;

/**
 * Catches signals. A shutdown hook would not do: by then the logging system is closing, and the
 * exit code is no longer ours. The JDK keeps {@code sun.misc.Signal} for this, but javac warns of
 * any direct use.
 */
final class Signals {
  private Signals() {}

  /** Completes with the name of the first of these signals. A second one ends the process. */
  static CompletableFuture<String> first(String... names) {
    var first = new CompletableFuture<String>();
    for (String name : names) {
      handle(
          name,
          (proxy, method, arguments) -> {
            if (!first.complete(name)) {
              System.exit(ExitCode.SOFTWARE);
            }
            return true;
          });
    }
    return first;
  }

  private static void handle(String name, InvocationHandler action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      signal
          .getMethod("handle", signal, handler)
          .invoke(
              null,
              signal.getConstructor(String.class).newInstance(name),
              Proxy.newProxyInstance(
                  Signals.class.getClassLoader(), new Class<?>[] {handler}, action));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this JVM cannot catch SIG" + name, e);
    }
  }
}
