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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Resolves a list of {@code HOST:PORT}, each through gRPC's own DNS resolver, to all their
 * addresses. gRPC calls it in the channel's synchronisation context.
 */
final class AddressListResolver extends NameResolver {
  private static final String SCHEME = "framewire";
  private static final int DEFAULT_PORT = 7411;

  private final Args args;
  private final Map<String, Lookup> lookups = new LinkedHashMap<>();
  private final Map<String, List<EquivalentAddressGroup>> found = new LinkedHashMap<>();
  private @Nullable Listener2 listener;

  private AddressListResolver(String[] authorities, Args args) {
    this.args = args;
    for (String authority : authorities) {
      lookups.put(authority, new Lookup(authority, 0));
    }
  }

  /** True if a {@link #target} has a name whose addresses may change. */
  static boolean hasDnsName(String target) {
    return Stream.of(URI.create(target).getPath().substring(1).split(","))
        .anyMatch(DnsSpellings::isDnsName);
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
    return lookups.keySet().iterator().next();
  }

  @Override
  public void start(Listener2 whole) {
    listener = whole;
    lookups.values().forEach(Lookup::start);
  }

  @Override
  public void refresh() {
    lookups.replaceAll((authority, lookup) -> lookup.refresh());
  }

  @Override
  public void shutdown() {
    lookups.values().forEach(Lookup::shutdown);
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

  /**
   * Resolves one name in one of its {@link DnsSpellings}, and passes on the addresses of all the
   * names.
   */
  private final class Lookup extends Listener2 {
    private final String authority;
    private final int spelling;
    private final NameResolver dns;
    private final long started = System.nanoTime();
    private boolean answered;
    private boolean stopped;

    Lookup(String authority, int spelling) {
      this.authority = authority;
      this.spelling = spelling;
      NameResolverProvider provider =
          NameResolverRegistry.getDefaultRegistry().getProviderForScheme("dns");
      dns =
          requireNonNull(
              provider.newNameResolver(uri("dns", DnsSpellings.spell(authority, spelling)), args));
    }

    void start() {
      dns.start(this);
    }

    void shutdown() {
      stopped = true;
      dns.shutdown();
    }

    /**
     * Returns the lookup that is now in use. A name that never resolved keeps its spelling for the
     * error.
     */
    Lookup refresh() {
      if (!answered
          || found.getOrDefault(authority, List.of()).isEmpty()
          || System.nanoTime() - started < DnsSpellings.intervalNanos(authority)) {
        dns.refresh();
        return this;
      }
      return replaceWith(DnsSpellings.next(authority, spelling));
    }

    private Lookup replaceWith(int nextSpelling) {
      shutdown();
      var next = new Lookup(authority, nextSpelling);
      next.start();
      return next;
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
      if (stopped) {
        return Status.OK;
      }
      if (spelling != 0 && !result.getAddressesOrError().hasValue()) {
        // The JVM's own hosts file, for one, tells letter case apart.
        lookups.put(authority, replaceWith(0));
        return Status.OK;
      }
      answered = true;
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
      if (all.isEmpty() && found.size() < lookups.size()) {
        return Status.OK;
      }
      return requireNonNull(listener)
          .onResult2(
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
