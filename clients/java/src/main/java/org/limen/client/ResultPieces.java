package org.limen.client;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalyzeResponse;

/** Collects a result that comes whole or in pieces. */
public final class ResultPieces {
    private final List<ByteString> pieces = new ArrayList<>();
    private @Nullable AnalysisResult whole;

    /** Takes the event if it holds the result, or a piece of it. */
    public void add(AnalyzeResponse event) {
        if (event.hasResult()) {
            whole = event.getResult();
        } else if (event.hasResultPiece()) {
            pieces.add(event.getResultPiece());
        }
    }

    public void add(ByteString piece) {
        pieces.add(piece);
    }

    /** Call it once the stream has ended without an error. */
    public AnalysisResult result() {
        if (whole == null && pieces.isEmpty()) {
            throw Status.DATA_LOSS.withDescription("the server sent no result").asRuntimeException();
        }
        try {
            return whole != null ? whole : AnalysisResult.parseFrom(ByteString.copyFrom(pieces));
        } catch (InvalidProtocolBufferException e) {
            throw Status.DATA_LOSS
                    .withDescription("the result's pieces do not join")
                    .withCause(e)
                    .asRuntimeException();
        }
    }
}
