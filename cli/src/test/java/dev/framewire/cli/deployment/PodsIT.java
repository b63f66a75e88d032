package dev.framewire.cli.deployment;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.cli.deployment.Sandbox.Mount;
import dev.framewire.cli.deployment.Sandbox.Running;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.EnvVarSource;
import io.fabric8.kubernetes.api.model.KeyToPath;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Probe;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeMount;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real server and client, started with the manifests' own arguments, variables and volumes. */
class PodsIT {
  private static final Map<String, String> SECRET =
      Map.of("tokens", "someone\nbatch\n", "batch-token", "batch");
  private static final String S3 = "http://127.0.0.1:8333";
  private static final Map<String, String> S3_SECRET =
      Map.of(
          "AWS_ACCESS_KEY_ID",
          "test",
          "AWS_SECRET_ACCESS_KEY",
          "test",
          "AWS_REGION",
          "us-east-1",
          "AWS_ENDPOINT_URL",
          S3);
  private static final int MODELS = 6;

  private Sandbox sandbox;

  @BeforeEach
  void makeSandbox(@TempDir Path folder) throws IOException {
    List<Service> services = Manifests.kustomize("base").all(Service.class);
    sandbox = new Sandbox(folder, services.stream().map(s -> s.getMetadata().getName()).toList());
  }

  @AfterEach
  void closeSandbox() {
    sandbox.close();
  }

  @Test
  void aCpuPodPassesItsProbesServesTheJobAndEndsInTime() throws Exception {
    PodSpec pod = Manifests.kustomize("overlays/cpu").pod().getSpec();
    Container container = pod.getContainers().get(0);
    Running server = start(pod, 0);

    server.awaitThat(() -> passes(container, container.getStartupProbe()));
    assertThat(passes(container, container.getReadinessProbe())).isTrue();
    assertThat(passes(container, container.getLivenessProbe())).isTrue();
    assertThat(sandbox.curl("-w", "%{http_code}", "-d", "x", "127.0.0.2:7412/v1/render"))
        .isEqualTo("401");
    runJob();

    List<String> preStop = container.getLifecycle().getPreStop().getExec().getCommand();
    sandbox.start(preStop, Map.of(), List.of()).assertExits(0);
    server.terminate().assertExits(0);
    String grace = String.join(" ", container.getArgs()).split("--grace-seconds=")[1].split(" ")[0];
    assertThat(Long.parseLong(preStop.get(1)) + Long.parseLong(grace))
        .isLessThan(pod.getTerminationGracePeriodSeconds());
    assertThat(server.log().lines()).allMatch(line -> line.startsWith("{\"time\":"));
  }

  @Test
  void anNvidiaPodWithNoGpuEndsAndSaysWhy() throws Exception {
    Running server = start(Manifests.kustomize("overlays/nvidia").pod().getSpec(), 0);
    assertThat(server.assertExits(1).log()).contains("--require-gpu", "NVIDIA_DRIVER_CAPABILITIES");
  }

  private void runJob() throws Exception {
    startBuckets();
    for (int i = 0; i < MODELS; i++) {
      Path model = sandbox.file("v 0 0 0\nv 1 0 0\nv 0 1 " + i + "\nf 1 2 3\n");
      sandbox.curl("-T", model.toString(), S3 + "/models/" + i + ".obj");
    }
    var job = Manifests.kustomize("batch").only(Job.class).getSpec();
    List<String> lines = new ArrayList<>();
    for (int index = 0; index < job.getCompletions(); index++) {
      lines.addAll(start(job.getTemplate().getSpec(), index).assertExits(0).log().lines().toList());
    }
    assertThat(lines).hasSize(MODELS).allMatch(line -> line.contains("\"ok\":true"));
    for (int i = 0; i < MODELS; i++) {
      Path picture = sandbox.file("");
      sandbox.curl("-o", picture.toString(), S3 + "/thumbnails/" + i + ".png");
      assertThat(ImageIO.read(picture.toFile())).isNotNull();
    }
    assertThat(start(job.getTemplate().getSpec(), 0).assertExits(0).log().lines())
        .isNotEmpty()
        .allMatch(line -> line.contains("\"skipped\":true"));
  }

  /** SeaweedFS, with the Job's key. This test's own requests are anonymous. */
  private void startBuckets() throws IOException {
    Path identities =
        sandbox.file(
            """
            {"identities": [{"name": "anonymous", "actions": ["Admin", "Read", "Write"]},
              {"name": "job", "credentials": [{"accessKey": "test", "secretKey": "test"}],
               "actions": ["List", "Read", "Write"]}]}
            """);
    List<Mount> mounts =
        List.of(
            new Mount(Checkout.tools().resolve("weed"), "/opt/weed", true),
            new Mount(identities, "/opt/s3.json", true),
            new Mount(sandbox.volume(), "/tmp", false));
    String command =
        "/opt/weed server -s3 -dir=/tmp -ip=127.0.0.1 -ip.bind=127.0.0.1 -master.telemetry=false"
            + " -master.volumeSizeLimitMB=16 -volume.max=64 -s3.config=/opt/s3.json";
    Running s3 = sandbox.start(List.of(command.split(" ")), Map.of(), mounts);
    for (String bucket : List.of("models", "thumbnails")) {
      s3.awaitThat(
          () -> sandbox.curl("-X", "PUT", "-w", "%{http_code}", S3 + "/" + bucket).equals("200"));
    }
  }

  private boolean passes(Container container, Probe probe) throws IOException {
    int port =
        container.getPorts().stream()
            .filter(named -> named.getName().equals(probe.getHttpGet().getPort().getStrVal()))
            .findFirst()
            .orElseThrow()
            .getContainerPort();
    // Like a pod's address, this one is out of reach of a server that is bound to 127.0.0.1.
    return sandbox.curl("127.0.0.2:" + port + probe.getHttpGet().getPath()).equals("ok\n");
  }

  /** Does what the kubelet does. */
  private Running start(PodSpec pod, int index) throws IOException {
    Image image = Image.read();
    Container container = pod.getContainers().get(0);
    var variables = new HashMap<>(image.variables());
    container.getEnv().forEach(env -> variables.put(env.getName(), value(container, env, index)));
    if (!container.getEnvFrom().isEmpty()) {
      variables.putAll(S3_SECRET);
    }
    var program = new ArrayList<>(List.of(image.entryPoint()));
    program.addAll(container.getArgs());
    variables.forEach(
        (name, value) -> program.replaceAll(a -> a.replace("$(" + name + ")", value)));
    List<Mount> mounts = new ArrayList<>();
    for (VolumeMount mount : container.getVolumeMounts()) {
      Volume volume =
          pod.getVolumes().stream()
              .filter(named -> named.getName().equals(mount.getName()))
              .findFirst()
              .orElseThrow();
      mounts.add(new Mount(source(volume), mount.getMountPath(), volume.getSecret() != null));
    }
    return sandbox.start(program, variables, mounts);
  }

  private Path source(Volume volume) throws IOException {
    Path source = sandbox.volume();
    if (volume.getSecret() != null) {
      for (KeyToPath item : volume.getSecret().getItems()) {
        Files.writeString(source.resolve(item.getPath()), SECRET.get(item.getKey()));
      }
    }
    return source;
  }

  private static String value(Container container, EnvVar env, int index) {
    EnvVarSource from = env.getValueFrom();
    if (from == null) {
      return env.getValue();
    }
    if (from.getSecretKeyRef() != null) {
      return requireNonNull(SECRET.get(from.getSecretKeyRef().getKey()));
    }
    if (from.getResourceFieldRef() != null) {
      assertThat(from.getResourceFieldRef().getResource()).isEqualTo("requests.cpu");
      return container.getResources().getRequests().get("cpu").getAmount();
    }
    assertThat(from.getFieldRef().getFieldPath()).contains("job-completion-index");
    return Integer.toString(index);
  }
}
