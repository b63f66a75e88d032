package dev.framewire.server.source;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Objects;
import java.util.stream.Stream;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.regions.providers.AwsProfileRegionProvider;
import software.amazon.awssdk.regions.providers.AwsRegionProviderChain;
import software.amazon.awssdk.regions.providers.SystemSettingsRegionProvider;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** Sets up the AWS SDK from its usual variables, and explains its exceptions. */
final class S3Clients {
  private static final int TRIES = 3;

  private S3Clients() {}

  /** {@code timeout} is how long the store may stay silent in one try. */
  static S3Client create(Duration timeout) {
    boolean otherVendor =
        Stream.of(
                System.getenv("AWS_ENDPOINT_URL_S3"),
                System.getenv("AWS_ENDPOINT_URL"),
                System.getProperty("aws.endpointUrlS3"),
                System.getProperty("aws.endpointUrl"))
            .anyMatch(Objects::nonNull);
    var retries = AwsRetryStrategy.standardRetryStrategy().toBuilder().maxAttempts(TRIES).build();
    return S3Client.builder()
        .httpClientBuilder(
            UrlConnectionHttpClient.builder().connectionTimeout(timeout).socketTimeout(timeout))
        .overrideConfiguration(settings -> settings.retryStrategy(retries))
        .region(region())
        .crossRegionAccessEnabled(!otherVendor)
        // Other vendors' stores seldom have a host name for each bucket, or the newer checksums.
        .forcePathStyle(otherVendor)
        .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
        .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
        .build();
  }

  static Failure failure(RuntimeException thrown) {
    Throwable root = thrown;
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof Failure own) {
        return own;
      }
      if (cause instanceof SocketTimeoutException) {
        return new Failure(Reason.DEADLINE_EXCEEDED, "the bucket is too slow to answer", thrown);
      }
      root = cause;
    }
    String what;
    if (thrown instanceof S3Exception answer) {
      String code = answer.awsErrorDetails() == null ? null : answer.awsErrorDetails().errorCode();
      what = "answered " + answer.statusCode() + (code == null ? "" : " " + Text.clean(code));
    } else if (String.valueOf(thrown.getMessage()).contains("Unable to load credentials")) {
      what = "needs credentials, such as AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY";
    } else {
      what = "cannot be read or written: " + Text.clean(String.valueOf(root.getMessage()));
    }
    return new Failure(Reason.SOURCE_FAILED, "the bucket " + what, thrown);
  }

  /** Not the SDK's own chain, which would wait for EC2's metadata service on other machines. */
  private static Region region() {
    try {
      return new AwsRegionProviderChain(
              new SystemSettingsRegionProvider(), new AwsProfileRegionProvider())
          .getRegion();
    } catch (SdkClientException e) {
      String other = System.getenv("AWS_DEFAULT_REGION");
      return other == null || other.isBlank() ? Region.US_EAST_1 : Region.of(other);
    }
  }
}
