package dev.framewire.server.importer.usd;

import static dev.framewire.server.importer.usd.Stages.TRIANGLE;
import static dev.framewire.server.importer.usd.Stages.assertNear;
import static dev.framewire.server.importer.usd.Stages.upload;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.codec.decode.Picture;
import dev.framewire.server.importer.Fixtures;
import dev.framewire.server.importer.SceneRules;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.TextureUse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class UsdMaterialTest {
  private static final int TEXEL = 0x80c08040;

  private static String material(String name, String surface, String rest) {
    return "def Material '%s' { token outputs:surface.connect = <S.outputs:surface>\ndef Shader 'S' { token info:id = 'UsdPreviewSurface'\n%s }\n%s }\n"
        .formatted(name, surface, rest);
  }

  private static Scene textured(String input, String output, String options) {
    String texture =
        "def Shader 'T' { token info:id = 'UsdUVTexture'; asset inputs:file = @t.png@\n"
            + options
            + "}";
    return load(
        material(
            "Paint", "float inputs:" + input + ".connect = <../T.outputs:" + output + ">", texture),
        "");
  }

  private static Scene load(String material, String mesh) {
    return upload(
            material
                + "def Mesh 'M' {"
                + TRIANGLE
                + "rel material:binding = </Paint>\n"
                + mesh
                + "}")
        .with("t.png", Fixtures.png(TEXEL))
        .loadOnDemand();
  }

  private static Material drawn(Scene scene) {
    return scene.materials().get(SceneRules.first(scene).material());
  }

  /** As 0xAABBGGRR. */
  private static int texel(Scene scene, Slot slot) {
    ByteBuffer file = scene.images().get(drawn(scene).textures().get(slot).image()).bytes();
    return Picture.decode(Bytes.copy(file, 0, file.limit())).pixels()[0];
  }

  @Test
  void valuesComeThroughInterfacesAndHaveUsdsDefaults() {
    Material material =
        drawn(
            load(
                material(
                    "Paint",
                    "color3f inputs:diffuseColor.connect = </Paint.inputs:tint>; float inputs:opacity = 0.5",
                    "color3f inputs:tint = (1, 0, 0)"),
                "bool doubleSided = true"));
    assertThat(material.vector(Factor.BASE_COLOR)).containsExactly(1, 0, 0, 0.5f);
    assertThat(List.of(material.scalar(Factor.METALLIC), material.scalar(Factor.ROUGHNESS)))
        .containsExactly(0f, 0.5f);
    assertThat(material.alphaMode()).isEqualTo(Material.AlphaMode.BLEND);
    assertThat(material.doubleSided()).isTrue();
  }

  @Test
  void aTextureThatFitsItsSlotIsUsedAsItIs() {
    Scene scaled = textured("diffuseColor", "rgb", "float4 inputs:scale = (0.5, 1, 1, 1)");
    assertThat(drawn(scaled).vector(Factor.BASE_COLOR)).containsExactly(0.5f, 1, 1, 1);
    assertThat(scaled.images()).hasSize(1);
    assertThat(
            textured(
                    "normal",
                    "rgb",
                    "float4 inputs:scale = (2, 2, 2, 1); float4 inputs:bias = (-1, -1, -1, 0)")
                .images())
        .hasSize(1);
    assertThat(textured("opacity", "a", "").images()).hasSize(1);
  }

  @Test
  void channelsBiasAndColourSpacesAreApplied() {
    assertThat(texel(textured("metallic", "b", ""), Slot.METALLIC) & 255).isEqualTo(0x40);
    assertThat(
            texel(
                    textured(
                        "roughness",
                        "r",
                        "float4 inputs:scale = (-1, 1, 1, 1); float4 inputs:bias = (1, 0, 0, 0)"),
                    Slot.ROUGHNESS)
                & 255)
        .isEqualTo(0x3f);
    assertThat(
            texel(
                    textured("roughness", "g", "token inputs:sourceColorSpace = 'sRGB'"),
                    Slot.ROUGHNESS)
                & 255)
        .isEqualTo(55);
    assertThat(
            texel(
                textured("diffuseColor", "rgb", "token inputs:sourceColorSpace = 'raw'"),
                Slot.BASE_COLOR))
        .isEqualTo(0xff89bce1);
    assertThat(
            texel(
                textured(
                    "normal",
                    "rgb",
                    "float4 inputs:scale = (2, -2, 2, 1); float4 inputs:bias = (-1, 1, -1, 0)"),
                Slot.NORMAL))
        .isEqualTo(0xff407fc0);
  }

  @Test
  void aColoursAlphaCountsOnlyIfItIsConnected() {
    String color = "color3f inputs:diffuseColor.connect = <../T.outputs:rgb>\n";
    String texture =
        "def Shader 'T' { token info:id = 'UsdUVTexture'; asset inputs:file = @t.png@ }";
    Scene masked =
        load(
            material(
                "Paint",
                color
                    + "float inputs:opacity.connect = <../T.outputs:a>; float inputs:opacityThreshold = 0.25",
                texture),
            "");
    assertThat(drawn(masked).textures()).containsOnlyKeys(Slot.BASE_COLOR);
    assertThat(drawn(masked).alphaMode()).isEqualTo(Material.AlphaMode.MASK);
    assertThat(
            texel(
                load(material("Paint", color + "float inputs:opacity = 0.5", texture), ""),
                Slot.BASE_COLOR))
        .isEqualTo(0xff4080c0);
  }

  @Test
  void aTextureFollowsItsPrimvarAndTransform() {
    String nodes =
        """
        def Shader 'T' { token info:id = 'UsdUVTexture'; asset inputs:file = @t.png@; token inputs:wrapS = 'mirror'; float2 inputs:st.connect = <../X.outputs:result> }
        def Shader 'X' { token info:id = 'UsdTransform2d'; float inputs:rotation = 90; float2 inputs:scale = (2, 3); float2 inputs:translation = (0.5, 0); float2 inputs:in.connect = <../R.outputs:result> }
        def Shader 'R' { token info:id = 'UsdPrimvarReader_float2'; string inputs:varname = 'other' }
        """;
    Scene scene =
        load(
            material("Paint", "color3f inputs:diffuseColor.connect = <../T.outputs:rgb>", nodes),
            "float2[] primvars:st = [(0, 0)]\nfloat2[] primvars:other = [(1, 2)]");
    TextureUse use = drawn(scene).textures().get(Slot.BASE_COLOR);
    float[] uv = SceneRules.first(scene).texCoords().get(use.texCoord());
    TextureUse.UvTransform t = use.transform();
    double cos = Math.cos(t.rotation());
    double sin = Math.sin(t.rotation());
    // In USD, (1, 2) is scaled to (2, 6), turned to (-6, 2) and moved to (-5.5, 2).
    assertNear(
        new double[] {
          cos * t.scaleU() * uv[0] + sin * t.scaleV() * uv[1] + t.offsetU(),
          1 - (cos * t.scaleV() * uv[1] - sin * t.scaleU() * uv[0] + t.offsetV())
        },
        -5.5,
        2);
    assertThat(use.sampling().wrapU()).isEqualTo(TextureUse.Wrap.MIRROR);
  }

  @Test
  void bindingsAreInheritedUnlessSomethingStrongerSaysOtherwise() {
    String text =
        material("A", "", "")
            + material("B", "", "")
            + "def 'G' { %s\ndef Mesh 'M' {"
            + TRIANGLE
            + "%s } }";
    String a = "rel material:binding = </A>";
    String b = "rel material:binding = </B>";
    Map<String, String> cases =
        Map.of(
            text.formatted(a, ""), "A",
            text.formatted(a, b), "B",
            text.formatted(a + " (bindMaterialAs = 'strongerThanDescendants')", b), "A",
            text.formatted("rel material:binding:preview = </A>", b), "A",
            text.formatted(
                    a
                        + "\nrel collection:c:includes = </G/M>\nrel material:binding:collection:c = [</G.collection:c>, </B>]",
                    ""),
                "B",
            text.formatted(a, "def GeomSubset 'S' { int[] indices = [0]\n" + b + " }"), "B");
    cases.forEach(
        (stage, name) -> assertThat(drawn(upload(stage).load()).name()).as(stage).isEqualTo(name));
  }

  @Test
  void anotherShaderFallsBackWithAWarning() {
    Scene scene =
        load(
            material("Paint", "", "").replace("UsdPreviewSurface", "PxrSurface"),
            "color3f[] primvars:displayColor = [(0, 1, 0)]");
    assertThat(drawn(scene).vector(Factor.BASE_COLOR)).containsExactly(0, 1, 0, 1);
    assertThat(scene.warnings())
        .extracting(warning -> warning.code())
        .containsExactly("INVALID_MATERIAL");
  }
}
