/** The gRPC port. Start at {@link dev.mishap.grpc.MishapInterceptor}. */
@NullMarked
package dev.mishap.grpc;

import org.jspecify.annotations.NullMarked;
