package dev.blockwise.kernel;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import io.github.spencerpark.jupyter.channels.JupyterSocket;
import io.github.spencerpark.jupyter.channels.ShellChannel;
import io.github.spencerpark.jupyter.channels.ShellReplyEnvironment;
import io.github.spencerpark.jupyter.channels.StdinChannel;
import io.github.spencerpark.jupyter.messages.ContentType;
import io.github.spencerpark.jupyter.messages.Message;
import io.github.spencerpark.jupyter.messages.MessageType;
import io.github.spencerpark.jupyter.messages.publish.PublishError;
import io.github.spencerpark.jupyter.messages.publish.PublishExecuteInput;
import io.github.spencerpark.jupyter.messages.publish.PublishExecuteResult;
import io.github.spencerpark.jupyter.messages.publish.PublishStream;
import io.github.spencerpark.jupyter.messages.reply.ErrorReply;
import io.github.spencerpark.jupyter.messages.reply.ExecuteReply;
import io.github.spencerpark.jupyter.messages.reply.InputReply;
import io.github.spencerpark.jupyter.messages.request.ExecuteRequest;
import io.github.spencerpark.jupyter.messages.request.InputRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.zeromq.ZMQ;

/**
 * The replies to one request. Only the thread that took the request touches the sockets, because an
 * interrupt would close them; what a cell prints or displays waits here for {@link #flush}.
 */
final class Exchange extends ShellReplyEnvironment {
  private static final int MOST_PRINTED = 2_000_000;

  private static final Gson GSON = new Gson();

  private record Printed(PublishStream.StreamType stream, StringBuilder text) {}

  private final Thread owner = Thread.currentThread();
  private final StdinChannel stdin;
  private final Message<?> request;
  private final List<Supplier<Message<?>>> unsent = new ArrayList<>();
  private @Nullable Printed open;
  private long printed;
  private @Nullable CellError error;
  private boolean interrupted;
  private volatile @Nullable CompletableFuture<String> input;
  private @Nullable CompletableFuture<String> asked;

  Exchange(ShellChannel shell, StdinChannel stdin, JupyterSocket iopub, Message<?> request) {
    super(shell, stdin, iopub, request);
    this.stdin = stdin;
    this.request = request;
  }

  /** Reports this error in place of IJava's stack trace. */
  void failWith(CellError failure) {
    error = failure;
  }

  void markInterrupted() {
    interrupted = true;
  }

  /** Whether the cells that wait behind this one should not run. */
  boolean stopsQueue() {
    return request.getContent() instanceof ExecuteRequest cell
        && (interrupted || (error != null && cell.shouldStopOnError()));
  }

  void abort() {
    setBusyDeferIdle();
    replyAs(ExecuteReply.MESSAGE_TYPE, Map.of("status", "aborted"));
    resolveDeferrals();
  }

  /** The protocol wants a status in every reply, and IJava leaves it out of several. */
  @Override
  public <T extends ContentType<T>> void reply(T content) {
    JsonObject fields = GSON.toJsonTree(content).getAsJsonObject();
    if (!fields.has("status")) {
      fields.addProperty("status", "ok");
    }
    replyAs(content.getType(), fields);
  }

  @SuppressWarnings("unchecked") // the content is only turned into JSON
  private void replyAs(MessageType<?> type, Object content) {
    reply(new Message<>(request, (MessageType<Object>) type, content));
  }

  @Override
  public <T extends ContentType<T>> void publish(T content) {
    boolean echo =
        content instanceof PublishExecuteInput || content instanceof PublishExecuteResult;
    if (echo && request.getContent() instanceof ExecuteRequest cell && cell.isSilent()) {
      return;
    }
    if (Thread.currentThread() != owner) {
      synchronized (this) {
        open = null;
        unsent.add(() -> new Message<>(request, content.getType(), content));
      }
      return;
    }
    flush();
    if (content instanceof PublishError && error != null) {
      super.publish(new PublishError(error.name(), error.getMessage(), error.lines()));
    } else {
      super.publish(content);
    }
  }

  @Override
  public void replyError(MessageType<?> type, ErrorReply reply) {
    ErrorReply sent = reply;
    if (error != null) {
      sent = new ErrorReply(error.name(), error.getMessage(), error.lines());
      sent.setExecutionCount(error.cell());
    }
    super.replyError(type, sent);
  }

  @Override
  public void writeToStdOut(String text) {
    print(PublishStream.StreamType.OUT, text);
  }

  @Override
  public void writeToStdErr(String text) {
    print(PublishStream.StreamType.ERR, text);
  }

  /** Joins neighbouring prints in one message, and cuts off a flood that would hang the browser. */
  private synchronized void print(PublishStream.StreamType stream, String text) {
    if (printed > MOST_PRINTED) {
      return;
    }
    if (open == null || open.stream() != stream) {
      Printed next = new Printed(stream, new StringBuilder());
      unsent.add(
          () ->
              new Message<>(
                  request,
                  PublishStream.MESSAGE_TYPE,
                  new PublishStream(stream, next.text().toString())));
      open = next;
    }
    open.text().append(text, 0, (int) Math.min(text.length(), MOST_PRINTED - printed));
    printed += text.length();
    if (printed > MOST_PRINTED) {
      open.text()
          .append("\n... The rest is not shown: a cell prints at most 2 million characters.\n");
    }
  }

  @Override
  public String readFromStdIn(String prompt, boolean isPassword) {
    var line = new CompletableFuture<String>();
    input = line;
    try {
      return line.get();
    } catch (InterruptedException | ExecutionException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The cell was interrupted while it waited for input.");
    } finally {
      input = null;
    }
  }

  /** Sends what the cell has produced, and passes on its wish for a line of input. */
  void flush() {
    CompletableFuture<String> wanted = input;
    List<Supplier<Message<?>>> batch;
    synchronized (this) {
      batch = List.copyOf(unsent);
      unsent.clear();
      open = null;
    }
    batch.forEach(message -> getIopub().sendMessage(message.get()));
    if (wanted != null && !wanted.isDone()) {
      relayInput(wanted);
    }
  }

  private void relayInput(CompletableFuture<String> wanted) {
    boolean isNew = wanted != asked;
    while ((stdin.getEvents() & ZMQ.Poller.POLLIN) != 0) {
      // A line that came before the question answers one that was interrupted.
      if (stdin.readMessage().getContent() instanceof InputReply line && !isNew) {
        wanted.complete(line.getValue() + System.lineSeparator());
      }
    }
    if (isNew) {
      asked = wanted;
      stdin.sendMessage(
          new Message<>(request, InputRequest.MESSAGE_TYPE, new InputRequest("", false)));
    }
  }
}
