package dev.framewire.client;

import static java.util.Objects.requireNonNull;

import dev.framewire.internal.ViewOptions;
import io.grpc.Attributes;
import io.grpc.EquivalentAddressGroup;
import io.grpc.NameResolver;
import io.grpc.NameResolverProvider;
import io.grpc.NameResolverRegistry;
import io.grpc.Status;
import io.grpc.StatusOr;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Resolves a list of {@code HOST:PORT}, each through gRPC's own DNS resolver, to all their
 * addresses. gRPC calls it in the channel's synchronisation context.
 */
final class AddressListResolver extends NameResolver {
  private static final String SCHEME = "framewire";
  private static final int DEFAULT_PORT = 7411;

  private final Args args;
  private final Map<String, NameResolver> resolvers = new LinkedHashMap<>();
  private final Map<String, List<EquivalentAddressGroup>> found = new LinkedHashMap<>();

  private AddressListResolver(String[] authorities, Args args) {
    this.args = args;
    NameResolverProvider dns =
        NameResolverRegistry.getDefaultRegistry().getProviderForScheme("dns");
    for (String authority : authorities) {
      resolvers.put(authority, requireNonNull(dns.newNameResolver(uri("dns", authority), args)));
    }
  }

  /** Checks a list with commas between its addresses, and makes it a gRPC target. */
  static String target(String addresses) {
    var authorities = new LinkedHashSet<String>();
    for (String address : addresses.split(",", -1)) {
      authorities.add(authority(address.strip()));
    }
    return uri(SCHEME, String.join(",", authorities)).toString();
  }

  @Override
  public String getServiceAuthority() {
    return resolvers.keySet().iterator().next();
  }

  @Override
  public void start(Listener2 listener) {
    resolvers.forEach(
        (authority, resolver) -> resolver.start(new NameListener(authority, listener)));
  }

  @Override
  public void refresh() {
    resolvers.values().forEach(NameResolver::refresh);
  }

  @Override
  public void shutdown() {
    resolvers.values().forEach(NameResolver::shutdown);
  }

  private static String authority(String address) {
    String bare = address.startsWith("dns:///") ? address.substring("dns:///".length()) : address;
    try {
      var uri = new URI("//" + bare);
      if (uri.getHost() != null
          && uri.getUserInfo() == null
          && bare.equals(uri.getRawAuthority())
          && uri.getPort() != 0
          && uri.getPort() <= 0xFFFF) {
        return uri.getHost() + ":" + (uri.getPort() < 0 ? DEFAULT_PORT : uri.getPort());
      }
    } catch (URISyntaxException e) {
      throw invalid(address);
    }
    throw invalid(address);
  }

  private static IllegalArgumentException invalid(String address) {
    return ViewOptions.invalid("server", address, "HOST:PORT, or several with commas between");
  }

  private static URI uri(String scheme, String path) {
    try {
      return new URI(scheme, "", "/" + path, null);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** Receives one name's addresses, and passes on those of all the names. */
  private final class NameListener extends Listener2 {
    private final String authority;
    private final Listener2 whole;

    NameListener(String authority, Listener2 whole) {
      this.authority = authority;
      this.whole = whole;
    }

    @Override
    public void onResult(ResolutionResult result) {
      args.getSynchronizationContext().execute(() -> onResult2(result));
    }

    @Override
    public void onError(Status error) {
      onResult(
          ResolutionResult.newBuilder().setAddressesOrError(StatusOr.fromStatus(error)).build());
    }

    @Override
    public Status onResult2(ResolutionResult result) {
      StatusOr<List<EquivalentAddressGroup>> answer = result.getAddressesOrError();
      if (answer.hasValue()) {
        // Each server's certificate is checked against the name that it was listed under.
        Attributes name =
            Attributes.newBuilder()
                .set(EquivalentAddressGroup.ATTR_AUTHORITY_OVERRIDE, authority)
                .build();
        found.put(
            authority,
            answer.getValue().stream()
                .map(group -> new EquivalentAddressGroup(group.getAddresses(), name))
                .toList());
      } else {
        found.putIfAbsent(authority, List.of());
      }
      var all = new ArrayList<EquivalentAddressGroup>();
      found.values().forEach(all::addAll);
      if (all.isEmpty() && found.size() < resolvers.size()) {
        return Status.OK;
      }
      return whole.onResult2(
          ResolutionResult.newBuilder()
              .setAddressesOrError(all.isEmpty() ? answer : StatusOr.fromValue(all))
              .build());
    }
  }

  /** Makes the scheme known to gRPC. */
  static final class Provider extends NameResolverProvider {
    @Override
    protected boolean isAvailable() {
      return true;
    }

    /** The lowest, so that the application's other channels keep their default resolver. */
    @Override
    protected int priority() {
      return 0;
    }

    @Override
    public String getDefaultScheme() {
      return SCHEME;
    }

    @Override
    public @Nullable NameResolver newNameResolver(URI target, Args args) {
      return SCHEME.equals(target.getScheme())
          ? new AddressListResolver(target.getPath().substring(1).split(","), args)
          : null;
    }
  }
}
