package dev.blockwise.kernel;

import io.github.spencerpark.jupyter.channels.JupyterConnection;
import io.github.spencerpark.jupyter.channels.JupyterSocket;
import io.github.spencerpark.jupyter.channels.ShellChannel;
import io.github.spencerpark.jupyter.channels.ShellHandler;
import io.github.spencerpark.jupyter.kernel.KernelConnectionProperties;
import io.github.spencerpark.jupyter.messages.Message;
import io.github.spencerpark.jupyter.messages.request.ExecuteRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Level;
import org.zeromq.ZMQ;

/** IJava's sockets and messages, read by loops that block where IJava's sleep for 50 ms. */
final class Connection extends JupyterConnection {
  private static final int MOST_UNSENT_MESSAGES = 100_000;
  private static final int LAST_REPLY_MILLIS = 100;

  /** Time for the rest of a Run All to arrive after an early failure. */
  private static final int STRAGGLER_MILLIS = 50;

  private final KernelConnectionProperties addresses;
  private final CompletableFuture<Boolean> shutDown = new CompletableFuture<>();

  Connection(KernelConnectionProperties addresses) throws GeneralSecurityException {
    super(addresses);
    this.addresses = addresses;
    JupyterSocket.JUPYTER_LOGGER.setLevel(Level.WARNING);
  }

  static KernelConnectionProperties read(Path file) throws IOException {
    return KernelConnectionProperties.parse(Files.readString(file));
  }

  @Override
  public void connect() {
    iopub.setSndHWM(MOST_UNSENT_MESSAGES);
    iopub.bind(addresses);
    shell.bind(address(addresses.getShellPort()));
    control.bind(address(addresses.getControlPort()));
    stdin.bind(addresses);
    heartbeat.bind(address(addresses.getHbPort()));
  }

  private String address(int port) {
    return addresses.getTransport() + "://" + addresses.getIp() + ":" + port;
  }

  /** Answers requests until one says to shut down. */
  void serve() {
    Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().matches("(iothread|reaper)-\\d+"))
        .forEach(Threads::surviveFullHeap);
    keep("blockwise-heartbeat", this::echoHeartbeat);
    keep("blockwise-control", () -> answer(control, control.readMessage()));
    keep("blockwise-shell", this::answerShell);
    shutDown.join();
    Threads.pause(LAST_REPLY_MILLIS);
  }

  private void keep(String name, Runnable turn) {
    Threads.start(
        name,
        () -> {
          while (!shutDown.isDone()) {
            try {
              turn.run();
            } catch (OutOfMemoryError full) {
              Threads.pause(STRAGGLER_MILLIS);
            } catch (RuntimeException e) {
              JupyterSocket.JUPYTER_LOGGER.log(Level.WARNING, "A request was not answered.", e);
            }
          }
        });
  }

  private void echoHeartbeat() {
    // The socket insists on an answer to each beat, even to one that was lost to a full heap.
    boolean owed = (heartbeat.getEvents() & ZMQ.Poller.POLLOUT) != 0;
    heartbeat.send(owed ? new byte[0] : heartbeat.recv());
  }

  private void answerShell() {
    List<Message<?>> waiting = new ArrayList<>();
    Message<?> request = shell.readMessage();
    Exchange exchange = new Exchange(shell, stdin, iopub, request);
    try {
      handle(exchange, request);
      // These are collected before the reply goes out, so a request sent after it is never dropped.
      if (exchange.stopsQueue()) {
        Threads.pause(STRAGGLER_MILLIS);
        while ((shell.getEvents() & ZMQ.Poller.POLLIN) != 0) {
          waiting.add(shell.readMessage());
        }
      }
    } finally {
      finish(exchange);
    }
    for (Message<?> queued : waiting) {
      if (queued.getContent() instanceof ExecuteRequest) {
        new Exchange(shell, stdin, iopub, queued).abort();
      } else {
        answer(shell, queued);
      }
    }
  }

  /** Answers a request as if a client had sent it. */
  void answer(Message<?> request) {
    answer(shell, request);
  }

  private void answer(ShellChannel channel, Message<?> request) {
    Exchange exchange = new Exchange(channel, stdin, iopub, request);
    try {
      handle(exchange, request);
    } finally {
      finish(exchange);
    }
  }

  private <T> void handle(Exchange exchange, Message<T> request) {
    ShellHandler<T> handler = getHandler(request.getHeader().getType());
    if (handler != null) {
      handler.handle(exchange, request);
    }
  }

  private void finish(Exchange exchange) {
    exchange.resolveDeferrals();
    if (exchange.isMarkedForShutdown()) {
      shutDown.complete(true);
    }
  }
}
