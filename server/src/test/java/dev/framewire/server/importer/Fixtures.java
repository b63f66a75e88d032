package dev.framewire.server.importer;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.imageio.ImageIO;

/** Small generated files. Each model is the same right triangle, unless it says otherwise. */
public final class Fixtures {
  public static final float[] TRIANGLE = {0, 0, 0, 1, 0, 0, 0, 1, 0};

  public static final String OBJ =
      """
      mtllib m.mtl
      v 0 0 0
      v 1 0 0
      v 0 1 0
      vt 0 0
      vt 1 0
      vt 0 1
      usemtl skin
      f 1/1 2/2 3/3
      """;

  public static final String MTL = "newmtl skin\nKd 1 1 1\nmap_Kd wood.png\n";

  public static final String STL =
      """
      solid part
      facet normal 0 0 1
      outer loop
      vertex 0 0 0
      vertex 1 0 0
      vertex 0 1 0
      endloop
      endfacet
      endsolid part
      """;

  public static final String PLY =
      """
      ply
      format ascii 1.0
      element vertex 3
      property float x
      property float y
      property float z
      property uchar red
      property uchar green
      property uchar blue
      element face 1
      property list uchar int vertex_indices
      end_header
      0 0 0 255 0 0
      1 0 0 0 255 0
      0 1 0 0 0 188
      3 0 1 2
      """;

  public static final String THREE_MF_MESH =
      """
      <mesh><vertices><vertex x="0" y="0" z="0"/><vertex x="1" y="0" z="0"/>
      <vertex x="0" y="1" z="0"/></vertices>
      <triangles><triangle v1="0" v2="1" v3="2"/></triangles></mesh>
      """;

  public static final String COLLADA =
      """
      <?xml version="1.0" encoding="utf-8"?>
      <COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
      <asset><up_axis>Z_UP</up_axis></asset>
      <library_images><image id="i"><init_from>wood.png</init_from></image></library_images>
      <library_effects><effect id="e"><profile_COMMON><technique sid="t"><lambert>
      <diffuse><texture texture="i" texcoord="uv"/></diffuse>
      </lambert></technique></profile_COMMON></effect></library_effects>
      <library_materials><material id="m" name="skin"><instance_effect url="#e"/></material>
      </library_materials>
      <library_geometries><geometry id="g"><mesh>
      <source id="p"><float_array id="pa" count="9">0 0 0 1 0 0 0 1 0</float_array>
      <technique_common><accessor source="#pa" count="3" stride="3"><param name="X" type="float"/>
      <param name="Y" type="float"/><param name="Z" type="float"/></accessor></technique_common>
      </source><vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
      <triangles count="1" material="s"><input semantic="VERTEX" source="#v" offset="0"/>
      <p>0 1 2</p></triangles></mesh></geometry></library_geometries>
      <library_visual_scenes><visual_scene id="w"><node id="n"><instance_geometry url="#g">
      <bind_material><technique_common><instance_material symbol="s" target="#m"/>
      </technique_common></bind_material></instance_geometry></node></visual_scene>
      </library_visual_scenes><scene><instance_visual_scene url="#w"/></scene></COLLADA>
      """;

  /** Z is up, and the node moves along X for one second. */
  public static final String FBX =
      """
      ; FBX 7.4.0 project file
      FBXHeaderExtension:  {
        FBXHeaderVersion: 1003
        FBXVersion: 7400
      }
      GlobalSettings:  {
        Properties70:  {
          P: "UpAxis", "int", "Integer", "",2
          P: "UpAxisSign", "int", "Integer", "",1
          P: "FrontAxis", "int", "Integer", "",1
          P: "FrontAxisSign", "int", "Integer", "",-1
          P: "CoordAxis", "int", "Integer", "",0
          P: "CoordAxisSign", "int", "Integer", "",1
        }
      }
      Objects:  {
        Geometry: 1, "Geometry::g", "Mesh" {
          Vertices: *9 {
            a: 0,0,0,1,0,0,0,1,0
          }
          PolygonVertexIndex: *3 {
            a: 0,1,-3
          }
        }
        Model: 2, "Model::part", "Mesh" {
          Version: 232
        }
        AnimationStack: 3, "AnimStack::slide", "" {
        }
        AnimationLayer: 4, "AnimLayer::layer", "" {
        }
        AnimationCurveNode: 5, "AnimCurveNode::T", "" {
        }
        AnimationCurve: 6, "AnimCurve::", "" {
          KeyTime: *2 {
            a: 0,46186158000
          }
          KeyValueFloat: *2 {
            a: 0,5
          }
        }
      }
      Connections:  {
        C: "OO",2,0
        C: "OO",1,2
        C: "OO",4,3
        C: "OO",5,4
        C: "OP",5,2, "Lcl Translation"
        C: "OP",6,5, "d|X"
      }
      """;

  private Fixtures() {}

  public static byte[] png(int argb) {
    var image = new BufferedImage(2, 2, BufferedImage.TYPE_INT_ARGB);
    image.setRGB(0, 0, 2, 2, new int[] {argb, argb, argb, argb}, 0, 2);
    var out = new ByteArrayOutputStream();
    try {
      ImageIO.write(image, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  public static ByteBuffer buffer(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  public static byte[] floats(float... values) {
    ByteBuffer bytes = buffer(values.length * 4);
    bytes.asFloatBuffer().put(values);
    return bytes.array();
  }

  /** Each face has the given number in all of its normal. */
  public static byte[] binaryStl(String header, float normal, float... corners) {
    ByteBuffer out = buffer(84 + corners.length / 9 * 50);
    out.put(header.getBytes(US_ASCII)).position(80).putInt(corners.length / 9);
    for (int at = 0; at < corners.length; at += 9) {
      out.put(floats(normal, normal, normal)).put(floats(Arrays.copyOfRange(corners, at, at + 9)));
      out.putShort((short) 0);
    }
    return out.array();
  }

  public static byte[] zip(Map<String, byte[]> files) {
    return zip(files, UTF_8);
  }

  public static byte[] zip(Map<String, byte[]> files, Charset names) {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ZipOutputStream(bytes, names)) {
      for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
        out.putNextEntry(new ZipEntry(file.getKey()));
        out.write(file.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static String threeMfPart(String resources, String build) {
    return """
        <?xml version="1.0" encoding="UTF-8"?>
        <model xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02"
         xmlns:m="http://schemas.microsoft.com/3dmanufacturing/material/2015/02"
         xmlns:p="http://schemas.microsoft.com/3dmanufacturing/production/2015/06">
        <resources>%s</resources><build>%s</build></model>
        """
        .formatted(resources, build);
  }

  /** The files of a package that builds object 1, to be zipped. */
  public static Upload threeMf(String resources) {
    return new Upload("3D/3dmodel.model", threeMfPart(resources, "<item objectid='1'/>"));
  }

  public static Upload zipped(String name, Upload content) {
    return new Upload(name, zip(content.files));
  }
}
