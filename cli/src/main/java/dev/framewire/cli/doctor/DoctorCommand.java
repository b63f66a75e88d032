package dev.framewire.cli.doctor;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.framewire.cli.console.Json;
import dev.framewire.cli.console.Terminal;
import dev.framewire.cli.session.ServerAccess;
import dev.framewire.cli.session.Session;
import dev.framewire.client.Capabilities;
import dev.framewire.client.FramewireException;
import dev.framewire.server.codec.video.Ffmpeg;
import dev.framewire.server.gl.Egl;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code framewire doctor}. */
@Command(
    name = "doctor",
    sortOptions = false,
    customSynopsis = "framewire doctor [OPTIONS]",
    description = "List the devices, then prove every transfer path and measure it.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  framewire doctor",
      "  framewire doctor --gl-api es --device 1",
      "  framewire doctor --json --server render.internal:7411"
    })
public final class DoctorCommand implements Callable<Integer> {
  private static final String NO_GPU =
      "No GPU is in use: the server draws on the CPU. If this node has one: " + Egl.ADVICE;

  @Spec
  @SuppressWarnings("NullAway.Init")
  CommandSpec spec;

  @Mixin ServerAccess access = new ServerAccess();

  private final JsonObject report = new JsonObject();
  private final JsonArray checks = new JsonArray();
  private boolean failed;
  private int passed;

  @Override
  public Integer call() {
    try (Session session = access.open(true)) {
      Capabilities capabilities = reach(session);
      for (Check check : Check.values()) {
        if (capabilities == null) {
          note(check, "skipped", "no server could be used").addProperty("skipped", true);
        } else {
          run(check, session, capabilities);
        }
      }
    }
    report.addProperty("ok", passed == checks.size());
    report.add("checks", checks);
    if (access.json()) {
      spec.commandLine().getOut().println(report);
    }
    return failed ? ExitCode.SOFTWARE : ExitCode.OK;
  }

  private @Nullable Capabilities reach(Session session) {
    try {
      Capabilities capabilities = session.client().capabilities();
      describe(capabilities);
      return capabilities;
    } catch (RuntimeException e) {
      String message = session.explain(e).message();
      failed = true;
      report.add("devices", new JsonArray());
      report.addProperty("error", message);
      spec.commandLine().getErr().println("framewire: " + Terminal.printable(message));
      return null;
    }
  }

  private void describe(Capabilities capabilities) {
    report.addProperty("version", capabilities.version());
    var devices = new JsonArray();
    report.add("devices", devices);
    for (Capabilities.Device device : capabilities.devices()) {
      devices.add(Json.device(device));
      say(
          "device "
              + device.index()
              + ": "
              + device.name()
              + (device.uuid().isEmpty() ? "" : " " + device.uuid()));
      say(
          "  "
              + device.driver()
              + "; "
              + (device.hardware() ? "hardware" : "on the CPU")
              + "; pixel buffers "
              + (device.persistentMapping() ? "stay mapped" : "are mapped after each fence"));
    }
    if (access.addresses() == 0) {
      listUnused(capabilities);
    }
    describeVideo(capabilities.videoEncoders());
    if (capabilities.devices().stream().noneMatch(Capabilities.Device::hardware)) {
      report.addProperty("notice", NO_GPU);
      say(NO_GPU);
    }
    say("");
  }

  /** FFmpeg is optional, so its absence is a note and not a failure. */
  private void describeVideo(Map<String, String> encoders) {
    report.add("video_encoders", new Gson().toJsonTree(encoders));
    var list = new StringJoiner(", ").setEmptyValue("none; " + Ffmpeg.INSTALL_HINT);
    encoders.forEach((kind, encoder) -> list.add(encoder + " for " + kind));
    say("video encoders: " + list);
  }

  /** An embedded server is in this process, so the devices that it passed over are known here. */
  private void listUnused(Capabilities capabilities) {
    List<String> unused =
        Egl.devices().stream()
            .filter(
                egl ->
                    capabilities.devices().stream().noneMatch(used -> used.index() == egl.index()))
            .map(Object::toString)
            .toList();
    report.add("unused_devices", Json.strings(unused));
    unused.forEach(device -> say("device " + device + " is not in use; --device checks it"));
  }

  private void run(Check check, Session session, Capabilities capabilities) {
    try {
      Check.Findings findings = check.run(session.client(), capabilities);
      JsonObject entry = note(check, "ok", findings.summary());
      findings.figures().forEach((name, value) -> entry.add(name, new Gson().toJsonTree(value)));
      passed++;
    } catch (Check.Skipped e) {
      note(check, "skipped", String.valueOf(e.getMessage())).addProperty("skipped", true);
    } catch (Check.Failed | FramewireException e) {
      failed = true;
      note(
          check,
          "FAILED",
          e instanceof Check.Failed
              ? String.valueOf(e.getMessage())
              : session.explain(e).message());
    }
  }

  private JsonObject note(Check check, String verdict, String message) {
    var entry = new JsonObject();
    entry.addProperty("name", check.label());
    entry.addProperty("ok", verdict.equals("ok"));
    entry.addProperty("skipped", false);
    entry.addProperty("message", message);
    checks.add(entry);
    say(String.format("%-8s%-24s%s", verdict, check.label(), message));
    return entry;
  }

  private void say(String line) {
    if (!access.json()) {
      spec.commandLine().getOut().println(Terminal.printable(line));
      spec.commandLine().getOut().flush();
    }
  }
}
