package dev.framewire.cli.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.framewire.cli.deployment.Sandbox.Mount;
import dev.framewire.cli.deployment.Sandbox.Running;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Compose file's server, scraped by a real Prometheus with the project's configuration. */
class ComposeIT {
  private static final Pattern SELECTOR =
      Pattern.compile("\\b(?:framewire_\\w+|jvm_\\w+|up)\\b(?:\\{[^}]*})?");
  private static final String API = "localhost:9090/api/v1/";

  private JsonNode services;
  private Sandbox sandbox;

  @BeforeEach
  void makeSandbox(@TempDir Path folder) throws IOException {
    services = yaml("deploy/compose.yaml").get("services");
    sandbox = new Sandbox(folder, services.properties().stream().map(Map.Entry::getKey).toList());
  }

  @AfterEach
  void closeSandbox() {
    sandbox.close();
  }

  @Test
  void everyPanelHasDataAndEveryRuleHasItsSeries() throws Exception {
    Running server = startServer();
    List<String> health = strings(services.at("/framewire/healthcheck/test"));
    health = health.subList(1, health.size());
    sandbox.start(health, Map.of(), List.of()).assertExits(1);
    server.awaitThat(() -> server.log().contains("is ready"));
    sandbox.start(health, Map.of(), List.of()).assertExits(0);

    // A rate needs a sample from before the work, and one from after it.
    Running prometheus = startPrometheus();
    prometheus.awaitThat(() -> !query("framewire_ready == 1").isEmpty());
    assertThat(post("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")).isEqualTo("200");
    assertThat(post("not a model")).startsWith("4");
    prometheus.awaitThat(() -> !query("framewire_errors_total > 0").isEmpty());

    List<String> panels = yaml("deploy/dashboard.json").findValuesAsText("expr");
    assertThat(panels).isNotEmpty();
    for (String panel : panels) {
      String expression = panel.replace("$instance", ".*").replaceAll("\\$__\\w+", "1m");
      assertThat(query(expression)).as(expression).isNotEmpty();
    }
    List<String> rules = json(sandbox.curl(API + "rules")).findValuesAsText("query");
    assertThat(rules).hasSameSizeAs(yaml("deploy/alerts.yaml").findValues("expr")).isNotEmpty();
    for (String rule : rules) {
      for (String selector : SELECTOR.matcher(rule).results().map(MatchResult::group).toList()) {
        assertThat(query(selector)).as(selector).isNotEmpty();
      }
      assertThat(query(rule)).as("a healthy server meets %s", rule).isEmpty();
    }

    String promtool = Checkout.tools().resolve("promtool").toString();
    Path metrics = sandbox.file(sandbox.curl("127.0.0.2:7412/metrics"));
    Checkout.run("sh", "-c", "\"$0\" check metrics < \"$1\"", promtool, metrics.toString());
  }

  private Running startServer() throws IOException {
    Image image = Image.read();
    var program = new ArrayList<>(List.of(image.entryPoint()));
    program.addAll(strings(services.at("/framewire/command")));
    List<Mount> mounts = mounts("framewire");
    for (String secret : strings(services.at("/framewire/secrets"))) {
      mounts.add(new Mount(sandbox.file("sesame\n"), "/run/secrets/" + secret, true));
    }
    return sandbox.start(program, image.variables(), mounts);
  }

  /** With the arguments that Prometheus's own image gives it. */
  private Running startPrometheus() throws IOException {
    List<Mount> mounts = mounts("prometheus");
    mounts.add(new Mount(Checkout.tools().resolve("prometheus"), "/opt/prometheus", true));
    return sandbox.start(
        List.of(
            "/opt/prometheus",
            "--config.file=/etc/prometheus/prometheus.yml",
            "--storage.tsdb.path=/prometheus"),
        Map.of(),
        mounts);
  }

  private List<Mount> mounts(String service) throws IOException {
    List<Mount> mounts = new ArrayList<>();
    for (String volume : strings(services.get(service).get("volumes"))) {
      String[] parts = volume.split(":");
      boolean file = volume.startsWith("./");
      Path source = file ? sandbox.file(Checkout.read("deploy/" + parts[0])) : sandbox.volume();
      mounts.add(new Mount(source, parts[parts.length == 1 ? 0 : 1], volume.endsWith(":ro")));
    }
    return mounts;
  }

  /** The HTTP status of a render. */
  private String post(String obj) throws IOException {
    return sandbox.curl(
        "-o/dev/null",
        "-w%{http_code}",
        "-HAuthorization: Bearer sesame",
        "--data-binary",
        obj,
        "127.0.0.2:7412/v1/render?name=model.obj");
  }

  /** The series that an expression gives. Fails if Prometheus is up and refuses it. */
  private List<JsonNode> query(String expression) throws IOException {
    if (sandbox.curl("localhost:9090/-/ready").isEmpty()) {
      return List.of();
    }
    JsonNode reply = json(sandbox.curl("--data-urlencode", "query=" + expression, API + "query"));
    assertThat(reply.path("status").asText()).as(expression).isEqualTo("success");
    return reply.findValues("metric");
  }

  private static JsonNode yaml(String file) throws IOException {
    return new YAMLMapper().readTree(Checkout.read(file));
  }

  private static JsonNode json(String text) throws IOException {
    return new ObjectMapper().readTree(text);
  }

  private static List<String> strings(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }
}
