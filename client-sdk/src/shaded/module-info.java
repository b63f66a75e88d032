/** The descriptor of the published jar, in which the libraries have been moved. */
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
