<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.framewire</groupId>
    <artifactId>framewire</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>framewire-client</artifactId>
  <description>The Java SDK for Framewire servers.</description>

  <properties>
    <module.name>dev.framewire.client</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.framewire</groupId>
      <artifactId>framewire-proto</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-netty</artifactId>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-util</artifactId>
    </dependency>
    <dependency>
      <groupId>com.twelvemonkeys.imageio</groupId>
      <artifactId>imageio-webp</artifactId>
      <version>3.15.0</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <!--
    The published jar is made at verify, with its sources and Javadoc. The launcher's build stops at
    package, so the command line gets the plain jar and shares the server's Netty and gRPC.
  -->
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <!-- The jar that is there may be the shaded one. -->
          <forceCreation>true</forceCreation>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.1</version>
        <configuration>
          <dependencyReducedPomLocation>${project.build.directory}/shaded-pom.xml</dependencyReducedPomLocation>
          <minimizeJar>true</minimizeJar>
          <artifactSet>
            <excludes>
              <exclude>org.jspecify:*</exclude>
              <exclude>*:*annotations</exclude>
              <exclude>com.google.code.findbugs:*</exclude>
            </excludes>
          </artifactSet>
          <relocations>
            <relocation>
              <pattern>io.grpc.</pattern>
              <shadedPattern>dev.framewire.shaded.io.grpc.</shadedPattern>
            </relocation>
            <relocation>
              <pattern>io.netty.</pattern>
              <shadedPattern>dev.framewire.shaded.io.netty.</shadedPattern>
            </relocation>
            <relocation>
              <pattern>io.perfmark.</pattern>
              <shadedPattern>dev.framewire.shaded.io.perfmark.</shadedPattern>
            </relocation>
            <relocation>
              <pattern>com.google.</pattern>
              <shadedPattern>dev.framewire.shaded.com.google.</shadedPattern>
            </relocation>
            <relocation>
              <pattern>com.twelvemonkeys.</pattern>
              <shadedPattern>dev.framewire.shaded.com.twelvemonkeys.</shadedPattern>
            </relocation>
            <relocation>
              <pattern>dev.framewire.v1.</pattern>
              <shadedPattern>dev.framewire.shaded.v1.</shadedPattern>
            </relocation>
            <relocation>
              <pattern>dev.framewire.internal.</pattern>
              <shadedPattern>dev.framewire.shaded.internal.</shadedPattern>
            </relocation>
            <relocation>
              <pattern>net.jpountz.</pattern>
              <shadedPattern>dev.framewire.shaded.net.jpountz.</shadedPattern>
            </relocation>
          </relocations>
          <filters>
            <filter>
              <artifact>*:*</artifact>
              <excludes>
                <exclude>**/module-info.class</exclude>
                <exclude>**/*.proto</exclude>
                <exclude>profiles/**</exclude>
                <exclude>**/*.so</exclude>
                <exclude>**/*.dylib</exclude>
                <exclude>**/*.dll</exclude>
                <exclude>META-INF/MANIFEST.MF</exclude>
                <exclude>META-INF/LICENSE*</exclude>
                <exclude>META-INF/INDEX.LIST</exclude>
                <exclude>META-INF/io.netty.versions.properties</exclude>
                <exclude>META-INF/maven/**</exclude>
                <exclude>META-INF/native-image/**</exclude>
                <exclude>META-INF/proguard/**</exclude>
                <exclude>META-INF/services/reactor.*</exclude>
                <exclude>META-INF/services/io.grpc.ServerProvider</exclude>
                <exclude>META-INF/services/javax.imageio.spi.ImageInputStreamSpi</exclude>
              </excludes>
            </filter>
            <!-- Classes of these are loaded by name, which minimizing cannot see. -->
            <filter>
              <artifact>io.grpc:*</artifact>
              <includes>
                <include>**</include>
              </includes>
            </filter>
            <filter>
              <artifact>com.google.protobuf:*</artifact>
              <includes>
                <include>**</include>
              </includes>
            </filter>
            <filter>
              <artifact>com.twelvemonkeys.imageio:imageio-webp</artifact>
              <includes>
                <include>**</include>
              </includes>
            </filter>
            <filter>
              <artifact>at.yawk.lz4:*</artifact>
              <includes>
                <include>**</include>
              </includes>
            </filter>
          </filters>
          <transformers>
            <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
            <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer"/>
            <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
              <resource>META-INF/LICENSE</resource>
              <file>${project.basedir}/../LICENSE</file>
            </transformer>
            <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
              <resource>META-INF/NOTICE</resource>
              <file>${project.basedir}/src/shaded/NOTICE</file>
            </transformer>
            <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
              <resource>META-INF/BSD-3-Clause.txt</resource>
              <file>${project.basedir}/../config/licenses/BSD-3-Clause.txt</file>
            </transformer>
          </transformers>
        </configuration>
        <executions>
          <execution>
            <phase>verify</phase>
            <goals>
              <goal>shade</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.moditect</groupId>
        <artifactId>moditect-maven-plugin</artifactId>
        <version>1.2.2.Final</version>
        <executions>
          <execution>
            <phase>verify</phase>
            <goals>
              <goal>add-module-info</goal>
            </goals>
            <configuration>
              <overwriteExistingFiles>true</overwriteExistingFiles>
              <failOnWarning>false</failOnWarning>
              <module>
                <moduleInfoSource>
                  module dev.framewire.client {
                    requires transitive java.desktop;
                    requires java.logging;
                    requires java.naming;
                    requires jdk.unsupported;
                    requires static org.jspecify;

                    exports dev.framewire.client;

                    uses dev.framewire.shaded.io.grpc.LoadBalancerProvider;
                    uses dev.framewire.shaded.io.grpc.ManagedChannelProvider;
                    uses dev.framewire.shaded.io.grpc.NameResolverProvider;

                    provides dev.framewire.shaded.io.grpc.LoadBalancerProvider with
                        dev.framewire.shaded.io.grpc.internal.PickFirstLoadBalancerProvider;
                    provides dev.framewire.shaded.io.grpc.NameResolverProvider with
                        dev.framewire.shaded.io.grpc.internal.DnsNameResolverProvider;
                    provides javax.imageio.spi.ImageReaderSpi with
                        dev.framewire.shaded.com.twelvemonkeys.imageio.plugins.webp.WebPImageReaderSpi;
                  }
                </moduleInfoSource>
              </module>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <!-- ModiTect leaves the jar readable by its owner alone. -->
            <phase>verify</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <chmod file="${project.build.directory}/${project.build.finalName}.jar" perm="644"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
        <executions>
          <execution>
            <phase>verify</phase>
            <goals>
              <goal>jar-no-fork</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <doclint>all,-missing</doclint>
          <detectOfflineLinks>false</detectOfflineLinks>
          <legacyMode>true</legacyMode>
          <notimestamp>true</notimestamp>
          <quiet>true</quiet>
        </configuration>
        <executions>
          <execution>
            <phase>verify</phase>
            <goals>
              <goal>jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
