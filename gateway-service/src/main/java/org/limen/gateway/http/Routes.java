package org.limen.gateway.http;

import com.google.common.base.Strings;
import io.grpc.MethodDescriptor;
import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.limen.support.Errors;
import org.limen.v1.AnalyzeFilesRequest;
import org.limen.v1.AnalyzeFilesResponse;
import org.limen.v1.CancelFileJobRequest;
import org.limen.v1.CollectFileJobRequest;
import org.limen.v1.CollectFileJobResponse;
import org.limen.v1.DeleteFileJobRequest;
import org.limen.v1.DrawResultRequest;
import org.limen.v1.DrawResultResponse;
import org.limen.v1.FileServiceGrpc;
import org.limen.v1.GetFileJobRequest;
import org.limen.v1.GetGatewayInfoRequest;
import org.limen.v1.InspectFilesRequest;
import org.limen.v1.ListFileJobsRequest;
import org.limen.v1.ListJobsRequest;
import org.limen.v1.RunPackageAnalysisRequest;
import org.limen.v1.RunPackageAnalysisResponse;
import org.limen.v1.RunPackageCommandRequest;
import org.limen.v1.RunPackageCommandResponse;
import org.limen.v1.SubmitFilesRequest;
import org.limen.v1.SubmitFilesResponse;
import org.limen.v1.Upload;
import org.limen.v1.ValidateFilesRequest;
import org.limen.v1.WatchFileJobRequest;
import org.limen.v1.WatchFileJobResponse;

/** The routes that {@code openapi.json} describes. Each is one call to the gRPC service. */
@Controller("/v1")
@Requires(property = HttpServer.PROPERTY)
@ExecuteOn(TaskExecutors.BLOCKING)
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
final class Routes {
    static final String PROTOBUF = "application/x-protobuf";

    private final HttpServer server;

    Routes(HttpServer server) {
        this.server = server;
    }

    @Post("/analyze")
    HttpResponse<?> analyze(HttpRequest<?> request) {
        return answer(request, FileServiceGrpc.getAnalyzeFilesMethod(), call -> {
            Answer answer = Answer.of(request);
            upload(
                    request,
                    call,
                    AnalyzeFilesRequest.newBuilder()
                            .setOutputs(answer.outputs())
                            .build(),
                    upload -> AnalyzeFilesRequest.newBuilder().setUpload(upload).build());
            return answer.from(call, AnalyzeFilesResponse::getEvent);
        });
    }

    @Post("/report")
    HttpResponse<?> report(HttpRequest<?> request) {
        return answer(request, FileServiceGrpc.getDrawResultMethod(), call -> {
            Answer answer = Answer.of(request);
            upload(
                    request,
                    call,
                    DrawResultRequest.newBuilder().setOutputs(answer.outputs()).build(),
                    upload -> DrawResultRequest.newBuilder().setUpload(upload).build());
            return answer.from(call, DrawResultResponse::getEvent);
        });
    }

    @Post("/validate")
    HttpResponse<?> validate(HttpRequest<?> request) {
        return answer(request, FileServiceGrpc.getValidateFilesMethod(), call -> {
            Query.of(request);
            upload(
                    request,
                    call,
                    ValidateFilesRequest.newBuilder().build(),
                    upload ->
                            ValidateFilesRequest.newBuilder().setUpload(upload).build());
            return Json.response(call.only());
        });
    }

    @Post("/inspect")
    HttpResponse<?> inspect(HttpRequest<?> request) {
        return answer(request, FileServiceGrpc.getInspectFilesMethod(), call -> {
            Query.of(request);
            upload(
                    request,
                    call,
                    InspectFilesRequest.newBuilder().build(),
                    upload -> InspectFilesRequest.newBuilder().setUpload(upload).build());
            return Json.response(call.only());
        });
    }

    @Post("/jobs")
    HttpResponse<?> submit(HttpRequest<?> request) {
        return answer(request, FileServiceGrpc.getSubmitFilesMethod(), call -> {
            upload(
                    request,
                    call,
                    SubmitFilesRequest.newBuilder()
                            .setRequestId(Query.of(request, "request_id").text("request_id"))
                            .build(),
                    upload -> SubmitFilesRequest.newBuilder().setUpload(upload).build());
            SubmitFilesResponse accepted = call.only();
            return Answer.warned(Json.response(accepted.getJob()), accepted.getNoticesList())
                    .status(HttpStatus.ACCEPTED)
                    .header("Location", "/v1/jobs/" + accepted.getJob().getId());
        });
    }

    @Get("/jobs")
    HttpResponse<?> jobs(HttpRequest<?> request) {
        return answer(request, FileServiceGrpc.getListFileJobsMethod(), call -> {
            Query query = Query.of(request, "page_token", "all_callers");
            call.send(ListFileJobsRequest.newBuilder()
                    .setPage(ListJobsRequest.newBuilder()
                            .setPageToken(query.text("page_token"))
                            .setAllCallers(query.choice("all_callers", List.of("false", "true"))
                                    .equals("true")))
                    .build());
            return Json.response(call.only().getPage());
        });
    }

    @Get("/jobs/{id}")
    HttpResponse<?> job(HttpRequest<?> request, @PathVariable String id) {
        return ask(
                request,
                FileServiceGrpc.getGetFileJobMethod(),
                GetFileJobRequest.newBuilder().setId(id).build(),
                call -> Json.response(call.only().getJob()));
    }

    @Get("/jobs/{id}/events")
    HttpResponse<?> watch(HttpRequest<?> request, @PathVariable String id) {
        return ask(
                request,
                FileServiceGrpc.getWatchFileJobMethod(),
                WatchFileJobRequest.newBuilder().setId(id).build(),
                call -> Answer.events(call, WatchFileJobResponse::getJob));
    }

    @Post("/jobs/{id}/cancel")
    HttpResponse<?> cancel(HttpRequest<?> request, @PathVariable String id) {
        return ask(
                request,
                FileServiceGrpc.getCancelFileJobMethod(),
                CancelFileJobRequest.newBuilder().setId(id).build(),
                call -> Json.response(call.only().getJob()));
    }

    @Delete("/jobs/{id}")
    HttpResponse<?> delete(HttpRequest<?> request, @PathVariable String id) {
        return ask(
                request,
                FileServiceGrpc.getDeleteFileJobMethod(),
                DeleteFileJobRequest.newBuilder().setId(id).build(),
                call -> {
                    call.only();
                    return HttpResponse.noContent();
                });
    }

    @Get("/jobs/{id}/result")
    HttpResponse<?> result(HttpRequest<?> request, @PathVariable String id) {
        return answer(
                request, FileServiceGrpc.getCollectFileJobMethod(), call -> collect(call, id, Answer.of(request)));
    }

    @Get("/jobs/{id}/files/{name}")
    HttpResponse<?> file(HttpRequest<?> request, @PathVariable String id, @PathVariable String name) {
        return answer(request, FileServiceGrpc.getCollectFileJobMethod(), call -> {
            Query.of(request);
            return collect(call, id, Answer.file(name));
        });
    }

    @Get("/info")
    HttpResponse<?> info(HttpRequest<?> request) {
        return ask(
                request,
                FileServiceGrpc.getGetGatewayInfoMethod(),
                GetGatewayInfoRequest.getDefaultInstance(),
                call -> Json.response(call.only()));
    }

    @Get("/openapi.json")
    HttpResponse<?> description() {
        return HttpResponse.ok(Json.line(OpenApi.document())).contentType(MediaType.APPLICATION_JSON);
    }

    @Post("/package/analysis")
    HttpResponse<?> packageAnalysis(HttpRequest<?> request) {
        return answer(
                request,
                FileServiceGrpc.getRunPackageAnalysisMethod(),
                call -> PackageReplies.of(
                        call,
                        piece -> RunPackageAnalysisRequest.newBuilder()
                                .addPieces(piece)
                                .build(),
                        RunPackageAnalysisResponse::getEvent));
    }

    @Post("/package/command")
    HttpResponse<?> packageCommand(HttpRequest<?> request) {
        return answer(
                request,
                FileServiceGrpc.getRunPackageCommandMethod(),
                call -> PackageReplies.of(
                        call,
                        piece -> RunPackageCommandRequest.newBuilder()
                                .addPieces(piece)
                                .build(),
                        RunPackageCommandResponse::getEvent));
    }

    private static HttpResponse<?> collect(
            Exchange<CollectFileJobRequest, CollectFileJobResponse> call, String id, Answer answer) throws IOException {
        call.send(CollectFileJobRequest.newBuilder()
                .setId(id)
                .setOutputs(answer.outputs())
                .build());
        return answer.from(call, CollectFileJobResponse::getEvent);
    }

    private static <Q> void upload(HttpRequest<?> request, Exchange<Q, ?> call, Q first, Function<Upload, Q> piece) {
        Form.read(
                Strings.nullToEmpty(request.getHeaders().get("Content-Type")),
                call.body(first),
                upload -> call.send(piece.apply(upload)));
    }

    private interface Work<Q, R> {
        HttpResponse<?> with(Exchange<Q, R> call) throws IOException;
    }

    /** For a route with no body and no parameters. */
    private <Q, R> HttpResponse<?> ask(
            HttpRequest<?> request, MethodDescriptor<Q, R> method, Q question, Work<Q, R> work) {
        return answer(request, method, call -> {
            Query.of(request);
            call.send(question);
            return work.with(call);
        });
    }

    private <Q, R> HttpResponse<?> answer(HttpRequest<?> request, MethodDescriptor<Q, R> method, Work<Q, R> work) {
        Exchange<Q, R> call = new Exchange<>(server, request, method);
        try {
            return work.with(call);
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            return Problems.response(Errors.from(e));
        } finally {
            call.release();
        }
    }
}
