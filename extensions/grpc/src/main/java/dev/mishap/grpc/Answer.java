package dev.mishap.grpc;

import io.grpc.Metadata;
import io.grpc.Status;

/** What a call is closed with. */
record Answer(Status status, Metadata trailers) {}
