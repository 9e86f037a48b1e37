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
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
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

    private LocalEngine() {}

    public static void main(String[] args) throws IOException {
        Limen.silenceLibraries();
        String token = secret();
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

    static String secret() {
        byte[] secret = new byte[32];
        new SecureRandom().nextBytes(secret);
        return HexFormat.of().formatHex(secret);
    }

    /** Waits for the end of standard input, or of the parent, whose forks may hold the pipe open. */
    private static void endWithCaller() {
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

            Reply.run(observer, reply -> PackageCalls.answer(request, reply::send));
        }
    }
}
