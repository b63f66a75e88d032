package dev.framewire.cli.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.type.LogicalType;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.autoscaling.v2.HorizontalPodAutoscaler;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.openshift.api.model.monitoring.v1.ServiceMonitor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Kubernetes objects, parsed so that an unknown kind or field, or a wrong type, is an error. */
record Manifests(List<HasMetadata> objects) {
  private static final List<Class<? extends HasMetadata>> KINDS =
      List.of(
          Deployment.class,
          Service.class,
          Secret.class,
          PodDisruptionBudget.class,
          NetworkPolicy.class,
          HorizontalPodAutoscaler.class,
          ServiceMonitor.class,
          Job.class);

  private static final ObjectMapper STRICT =
      YAMLMapper.builder()
          .annotationIntrospector(new NoCatchAll())
          .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
          .withCoercionConfig(
              LogicalType.Textual,
              text ->
                  text.setCoercion(CoercionInputShape.Boolean, CoercionAction.Fail)
                      .setCoercion(CoercionInputShape.Integer, CoercionAction.Fail))
          .build();

  /** Builds a folder under k8s/. */
  static Manifests kustomize(String folder) throws IOException {
    return parse(
        Checkout.run(Checkout.tools().resolve("kubectl").toString(), "kustomize", "k8s/" + folder));
  }

  static Manifests parse(String yaml) throws IOException {
    List<HasMetadata> objects = new ArrayList<>();
    for (JsonNode object : STRICT.readerFor(JsonNode.class).<JsonNode>readValues(yaml).readAll()) {
      String name = object.path("apiVersion").asText() + " " + object.path("kind").asText();
      Class<? extends HasMetadata> model =
          KINDS.stream()
              .filter(k -> name.equals(HasMetadata.getApiVersion(k) + " " + HasMetadata.getKind(k)))
              .findFirst()
              .orElseThrow(() -> new IOException("unknown kind: " + name));
      objects.add(STRICT.treeToValue(object, model));
    }
    return new Manifests(objects);
  }

  <T> List<T> all(Class<T> kind) {
    return objects.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  <T> T only(Class<T> kind) {
    assertThat(all(kind)).hasSize(1);
    return all(kind).get(0);
  }

  /** The pod of the one Deployment or Job. */
  PodTemplateSpec pod() {
    return all(Job.class).isEmpty()
        ? only(Deployment.class).getSpec().getTemplate()
        : only(Job.class).getSpec().getTemplate();
  }

  /** The models keep unknown fields in a map, unless this hides it from the parser. */
  private static final class NoCatchAll extends JacksonAnnotationIntrospector {
    @Override
    public Boolean hasAnySetter(Annotated member) {
      return false;
    }
  }
}
