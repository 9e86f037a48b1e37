package org.limen.gateway.files;

import io.grpc.Channel;
import io.grpc.Context;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.concurrent.CancellationException;
import org.limen.client.LimenClient;
import org.limen.support.Callers;
import org.limen.support.Errors;
import org.limen.v1.JobServiceGrpc;

/** The inference service, called as the gateway's own caller. */
public record FrontDoor(Channel channel) {
    /** An earlier release would ignore whom the call is for, and file everybody's jobs under the gateway's name. */
    LimenClient client() {
        LimenClient client = LimenClient.over(channel);
        String caller = Callers.IDENTITY.get();
        if (!caller.equals(Callers.ANONYMOUS)
                && !client.serverInfo().getCaller().equals(caller)) {
            throw Errors.of(
                    Status.Code.FAILED_PRECONDITION,
                    "NOT_A_GATEWAY",
                    "the front door does not know the gateway's callers apart; upgrade it");
        }
        return client;
    }

    JobServiceGrpc.JobServiceBlockingStub jobs() {
        client();
        return JobServiceGrpc.newBlockingStub(channel);
    }

    /** A failure without a reason is the connection's, and not the caller's. */
    static Throwable explained(Throwable thrown) {
        if (!(thrown instanceof StatusRuntimeException failure)
                || !Errors.info(failure).getReason().isEmpty()) {
            return thrown;
        }
        return Context.current().isCancelled()
                ? new CancellationException()
                : Errors.of(
                        Status.Code.UNAVAILABLE,
                        "PEER_UNAVAILABLE",
                        "the inference service could not be reached ("
                                + failure.getStatus().getCode() + "); try again shortly",
                        Errors.retryAfter(5));
    }
}
