package dev.framewire.cli.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ContainerPort;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.ServicePort;
import io.fabric8.kubernetes.api.model.Toleration;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.autoscaling.v2.HorizontalPodAutoscaler;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.openshift.api.model.monitoring.v1.ServiceMonitor;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What Kustomize builds is valid, and its parts refer to each other. */
class ManifestsIT {
  @ParameterizedTest
  @ValueSource(strings = {"base", "overlays/cpu", "overlays/nvidia", "batch"})
  void everyPodMeetsTheRestrictedStandard(String folder) throws IOException {
    PodSpec pod = Manifests.kustomize(folder).pod().getSpec();
    assertThat(pod.getSecurityContext().getRunAsNonRoot()).isTrue();
    assertThat(pod.getSecurityContext().getRunAsUser()).isEqualTo(Image.read().user());
    assertThat(pod.getSecurityContext().getSeccompProfile().getType()).isEqualTo("RuntimeDefault");
    assertThat(pod.getVolumes()).allMatch(volume -> volume.getHostPath() == null);
    for (Container container : pod.getContainers()) {
      assertThat(container.getImage())
          .isEqualTo("framewire:" + Checkout.read("pom.xml").split("</?version>")[1]);
      assertThat(container.getSecurityContext().getAllowPrivilegeEscalation()).isFalse();
      assertThat(container.getSecurityContext().getReadOnlyRootFilesystem()).isTrue();
      assertThat(container.getSecurityContext().getCapabilities().getDrop()).contains("ALL");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"overlays/cpu", "overlays/nvidia"})
  void selectorsAndPortsFindTheServer(String folder) throws IOException {
    Manifests built = Manifests.kustomize(folder);
    Map<String, String> labels = built.pod().getMetadata().getLabels();
    PodSpec pod = built.pod().getSpec();
    List<String> ports =
        pod.getContainers().get(0).getPorts().stream().map(ContainerPort::getName).toList();
    Deployment deployment = built.only(Deployment.class);
    var policy = built.only(NetworkPolicy.class).getSpec();

    assertThat(deployment.getSpec().getSelector().getMatchLabels()).isEqualTo(labels);
    assertThat(built.only(PodDisruptionBudget.class).getSpec().getSelector().getMatchLabels())
        .isEqualTo(labels);
    assertThat(policy.getPodSelector().getMatchLabels()).isEqualTo(labels);
    assertThat(policy.getIngress().stream().flatMap(rule -> rule.getPorts().stream()))
        .extracting(port -> port.getPort().getStrVal())
        .hasSameElementsAs(ports);
    assertThat(built.all(Service.class))
        .extracting(service -> service.getSpec().getClusterIP())
        .containsExactlyInAnyOrder(null, "None");
    for (Service service : built.all(Service.class)) {
      assertThat(service.getSpec().getSelector()).isEqualTo(labels);
      assertThat(service.getSpec().getPorts())
          .extracting(port -> port.getTargetPort().getStrVal())
          .isEqualTo(ports);
    }
    assertThat(built.only(HorizontalPodAutoscaler.class).getSpec().getScaleTargetRef().getName())
        .isEqualTo(deployment.getMetadata().getName());
    assertThat(pod.getVolumes())
        .filteredOn(volume -> volume.getSecret() != null)
        .extracting(volume -> volume.getSecret().getSecretName())
        .containsExactly(built.only(Secret.class).getMetadata().getName());
  }

  @Test
  void eachPodIsScrapedOnceUnderTheJobThatTheRulesName() throws IOException {
    Manifests built = Manifests.kustomize("overlays/cpu");
    var monitor = built.only(ServiceMonitor.class).getSpec();
    var wanted = monitor.getSelector().getMatchLabels().entrySet();
    assertThat(built.all(Service.class))
        .filteredOn(service -> service.getMetadata().getLabels().entrySet().containsAll(wanted))
        .singleElement()
        .satisfies(
            service -> {
              assertThat(service.getMetadata().getLabels())
                  .containsEntry(monitor.getJobLabel(), "framewire");
              assertThat(service.getSpec().getPorts())
                  .extracting(ServicePort::getName)
                  .contains(monitor.getEndpoints().get(0).getPort());
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"overlays/cpu", "overlays/nvidia"})
  void anUpdateOutlastsDnsCachesAndTheAutoscalerSeesViewers(String folder) throws IOException {
    Manifests built = Manifests.kustomize(folder);
    var deployment = built.only(Deployment.class).getSpec();
    var autoscaler = built.only(HorizontalPodAutoscaler.class).getSpec();
    assertThat(deployment.getMinReadySeconds()).isGreaterThan(60);
    assertThat(deployment.getStrategy().getRollingUpdate().getMaxUnavailable().getIntVal())
        .isLessThan(autoscaler.getMinReplicas());
    assertThat(autoscaler.getMetrics())
        .extracting(metric -> metric.getPods().getMetric().getName())
        .contains("framewire_queue_delay_seconds", "framewire_open_streams");
    assertThat(built.only(ServiceMonitor.class).getMetadata().getLabels()).containsKey("release");
  }

  @Test
  void theNvidiaOverlayAsksForAGpu() throws IOException {
    PodSpec pod = Manifests.kustomize("overlays/nvidia").pod().getSpec();
    assertThat(pod.getContainers().get(0).getResources().getLimits())
        .containsEntry("nvidia.com/gpu", new Quantity("1"));
    assertThat(pod.getTolerations()).extracting(Toleration::getKey).contains("nvidia.com/gpu");
  }

  @ParameterizedTest
  @CsvSource({
    "readOnlyRootFilesystem, readOnlyRootFileSystem, readOnlyRootFileSystem",
    "apps/v1, apps/v2, unknown kind",
    "'containerPort: 7411', 'containerPort: \"7411\"', containerPort",
    "'\"5\"', 5, command"
  })
  void theParserIsStrict(String right, String wrong, String complaint) throws IOException {
    String yaml = Checkout.read("k8s/base/deployment.yaml").replace(right, wrong);
    assertThatThrownBy(() -> Manifests.parse(yaml)).hasMessageContaining(complaint);
  }
}
