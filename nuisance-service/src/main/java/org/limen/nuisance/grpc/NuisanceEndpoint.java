package org.limen.nuisance.grpc;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.limen.core.estimation.FitReport;
import org.limen.core.estimation.LearnerType;
import org.limen.core.estimation.Score;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.table.Frame;
import org.limen.nuisance.fit.FitListener;
import org.limen.nuisance.fit.NuisanceFitter;
import org.limen.nuisance.learn.LearnerFailure;
import org.limen.nuisance.model.Fit;
import org.limen.nuisance.model.Inputs;
import org.limen.nuisance.model.Matrix;
import org.limen.support.Diagnostics;
import org.limen.support.Errors;
import org.limen.support.Limits;
import org.limen.support.Meters;
import org.limen.support.Notices;
import org.limen.support.Reply;
import org.limen.support.Tables;
import org.limen.support.Vectors;
import org.limen.v1.FitRequest;
import org.limen.v1.FitResponse;
import org.limen.v1.IndexedFitReport;
import org.limen.v1.NuisanceServiceGrpc;
import org.limen.v1.PredictRequest;
import org.limen.v1.PredictResponse;
import org.limen.v1.StoredFit;

/** Serves {@code limen.v1.NuisanceService}. */
public final class NuisanceEndpoint extends NuisanceServiceGrpc.NuisanceServiceImplBase implements AutoCloseable {
    private static final int BUNDLE_PIECE = 1 << 20;
    private static final long PROGRESS_NANOS = 500_000_000;

    private final Limits limits;
    private final ComputePool pool;
    private final Meters meters;

    public NuisanceEndpoint(Limits limits, int threads, Meters meters) {
        this.limits = limits;
        this.pool = new ComputePool(threads);
        this.meters = meters;
    }

    @Override
    public void fit(FitRequest request, StreamObserver<FitResponse> observer) {
        Reply.run(observer, reply -> {
            FitInput input = FitInput.read(request, limits, pool, reply);
            Streamer streamer =
                    new Streamer(input, OtherMarkers.read(request, input), reply, request.getReturnBundle());
            input.covariates().notices().forEach(streamer::notice);
            if (request.getReturnFolds()) {
                Vectors.chunk(
                        0,
                        0,
                        Arrays.stream(input.data().folds()).asDoubleStream().toArray(),
                        chunk -> reply.send(
                                FitResponse.newBuilder().setFolds(chunk).build()));
            }
            try {
                new NuisanceFitter(input.data(), input.settings(), streamer)
                        .fit(input.wanted(), input.strategy(), input.timeGrid());
            } catch (LearnerFailure e) {
                throw Errors.of(Status.Code.FAILED_PRECONDITION, "LEARNER_UNAVAILABLE", String.valueOf(e.getMessage()));
            }
            if (request.getReturnBundle()) {
                ByteString bundle = BundleWriter.write(input, streamer.stored);
                for (int from = 0; from < bundle.size(); from += BUNDLE_PIECE) {
                    reply.send(FitResponse.newBuilder()
                            .setBundle(bundle.substring(from, Math.min(bundle.size(), from + BUNDLE_PIECE)))
                            .build());
                }
            }
        });
    }

    @Override
    public void predict(PredictRequest request, StreamObserver<PredictResponse> observer) {
        Reply.run(observer, reply -> {
            BundleReader bundle = new BundleReader(request.getBundle(), limits);
            Frame frame = Tables.read(request.getTable(), limits);
            limits.admit(
                    frame.rows(), Math.max(bundle.width(), frame.variables().size()), NuisanceFitter.MOST_LEVELS, 0);
            Inputs inputs = new Inputs(
                    new Matrix(bundle.covariates(frame), frame.rows()),
                    bundle.marker(frame),
                    null,
                    pool.executor(),
                    reply);
            AtomicReference<List<org.limen.v1.Notice>> unsent = new AtomicReference<>(bundle.imputations(frame));
            for (Fit fit : bundle.fits()) {
                fit.evaluate(
                        inputs,
                        (output, values) -> Vectors.chunk(
                                output.index(),
                                output.interval(),
                                values,
                                chunk -> reply.send(PredictResponse.newBuilder()
                                        .setPredictions(chunk)
                                        .addAllNotices(unsent.getAndSet(List.of()))
                                        .build())));
            }
        });
    }

    @Override
    public void close() {
        pool.executor().shutdown();
    }

    /** Sends each fit as soon as it is done. */
    private final class Streamer implements FitListener {
        private final FitInput input;
        private final OtherMarkers others;
        private final Reply<FitResponse> reply;
        private final boolean storing;
        private final List<StoredFit> stored = new ArrayList<>();
        private final Set<Notice> sent = ConcurrentHashMap.newKeySet();
        private final long plannedFits;
        private long storedBytes;
        private int fits;
        private long lastProgress = System.nanoTime();

        Streamer(FitInput input, OtherMarkers others, Reply<FitResponse> reply, boolean storing) {
            this.input = input;
            this.others = others;
            this.reply = reply;
            this.storing = storing;
            plannedFits = NuisanceFitter.plannedFits(input.data(), input.settings(), input.wanted(), input.strategy());
        }

        @Override
        public void done(Fit fit, List<Score> scores) {
            if (storing) {
                stored.add(BundleWriter.store(fit));
                storedBytes += stored.get(stored.size() - 1).getSerializedSize();
                InvalidInput.requireAtMost(
                        "return_bundle", storedBytes, limits.maxMessageBytes() / 2, "bytes of models");
            }
            fit.evaluate(input.data().inputs(), (output, values) -> {
                if (output.interval() == 0) {
                    reply.send(FitResponse.newBuilder()
                            .setReport(IndexedFitReport.newBuilder()
                                    .setIndex(output.index())
                                    .setReport(Diagnostics.write(new FitReport(
                                            input.wanted().get(output.index()).kind(), scores))))
                            .build());
                }
                Vectors.chunk(
                        output.index(),
                        output.interval(),
                        values,
                        chunk -> reply.send(
                                FitResponse.newBuilder().setPredictions(chunk).build()));
            });
            others.predict(
                    fit,
                    chunk -> reply.send(
                            FitResponse.newBuilder().setPredictions(chunk).build()));
        }

        @Override
        public void notice(Notice notice) {
            if (sent.add(notice)) {
                reply.send(FitResponse.newBuilder()
                        .setNotice(Notices.write(notice))
                        .build());
            }
        }

        @Override
        public synchronized void fitted(LearnerType learner) {
            meters.count("limen.fits", 1, "learner", learner.name().toLowerCase(Locale.ROOT));
            fits++;
            if (System.nanoTime() - lastProgress > PROGRESS_NANOS) {
                lastProgress = System.nanoTime();
                reply.send(FitResponse.newBuilder()
                        .setProgress(Math.min(1, (double) fits / plannedFits))
                        .build());
            }
        }
    }
}
