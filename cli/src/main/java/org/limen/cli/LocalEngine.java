package org.limen.cli;

import com.google.common.base.Strings;
import com.google.common.net.InetAddresses;
import com.google.protobuf.ByteString;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.limen.core.message.InvalidInput;
import org.limen.inference.grpc.InferenceEndpoint;
import org.limen.support.Limits;
import org.limen.support.Meters;
import org.limen.support.Reply;
import org.limen.support.net.Credentials;
import org.limen.targeting.grpc.TargetingEndpoint;
import org.limen.v1.CommandServiceGrpc;
import org.limen.v1.RunRequest;
import org.limen.v1.RunResponse;

/**
 * The Python package's engine. It listens on loopback, prints its port and a new token to the one who started it, admits
 * only calls with that token, and ends when its standard input does.
 */
public final class LocalEngine {
    private static final int OUTPUT_PIECE = 1 << 18;

    private LocalEngine() {}

    public static void main(String[] args) throws IOException {
        Limen.silenceLibraries();
        byte[] secret = new byte[32];
        new SecureRandom().nextBytes(secret);
        String token = HexFormat.of().formatHex(secret);
        Limits limits = Limits.wholeHeap();
        Server server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddresses.forString("127.0.0.1"), 0))
                .maxInboundMessageSize(Integer.MAX_VALUE)
                .addService(new Commands())
                .addService(new TargetingEndpoint(limits, Meters.NONE))
                .addService(new InferenceEndpoint(limits))
                .intercept(new Admission(("Bearer " + token).getBytes(StandardCharsets.UTF_8)))
                .build()
                .start();
        System.out.println(server.getPort() + " " + token);
        System.out.flush();
        endWithCaller();
    }

    /** Waits for the end of standard input, or of the parent, whose forks may hold the pipe open. */
    static void endWithCaller() {
        ProcessHandle.current().parent().ifPresent(parent -> {
            var unused = parent.onExit().thenRun(() -> System.exit(0));
        });
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            System.exit(1);
        }
        System.exit(0);
    }

    private record Admission(ByteString expected) implements ServerInterceptor {
        Admission(byte[] expected) {
            this(ByteString.copyFrom(expected));
        }

        @Override
        public <Q, A> ServerCall.Listener<Q> interceptCall(
                ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
            String given = Strings.nullToEmpty(headers.get(Credentials.AUTHORIZATION));
            if (MessageDigest.isEqual(expected.toByteArray(), given.getBytes(StandardCharsets.UTF_8))) {
                return next.startCall(call, headers);
            }
            call.close(
                    Status.UNAUTHENTICATED.withDescription("this engine serves only the program that started it"),
                    new Metadata());
            return new ServerCall.Listener<>() {};
        }
    }

    private static final class Commands extends CommandServiceGrpc.CommandServiceImplBase {
        @Override
        public void run(RunRequest request, StreamObserver<RunResponse> observer) {
            Reply.run(observer, reply -> {
                if (request.getArgumentsCount() == 0
                        || !Set.of("analyze", "report", "jobs").contains(request.getArguments(0))) {
                    throw InvalidInput.field(
                            InvalidInput.Reason.OUT_OF_RANGE, "arguments", "the first must be analyze, report or jobs");
                }
                List<StatusRuntimeException> failures = new ArrayList<>();
                StringWriter out = new StringWriter();
                Limen.run(
                        Terminal.of(new Terminal.Caller(request, reply::send, failures::add), out),
                        request.getArgumentsList().toArray(String[]::new));
                if (!failures.isEmpty()) {
                    throw failures.get(0);
                }
                // Pieces end with a line, so that none splits a character.
                String text = out.toString();
                for (int from = 0, to; from < text.length(); from = to) {
                    int end = text.indexOf('\n', from + OUTPUT_PIECE);
                    to = end < 0 ? text.length() : end + 1;
                    reply.send(RunResponse.newBuilder()
                            .setOutput(text.substring(from, to))
                            .build());
                }
            });
        }
    }
}
