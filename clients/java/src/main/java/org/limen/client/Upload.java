package org.limen.client;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.protobuf.CodedOutputStream;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Categories;
import org.limen.v1.Column;
import org.limen.v1.Table;

/** Sends a request in pieces that proxies and stock servers let through. */
final class Upload {
    static final int PIECE_BYTES = 3 << 20;

    /** A cell takes at most 8 bytes and 5 as a missing row. */
    private static final int NUMBERS = PIECE_BYTES / 16;
    /** A label takes at most 3,000 bytes, or the server refuses it. */
    private static final int LABELS = PIECE_BYTES / 3_100;

    private Upload() {}

    /** Sends every piece, and passes on every reply. An interrupt cancels the call. */
    static <Q, R> void exchange(BlockingClientCall<Q, R> call, Iterable<Q> pieces, Consumer<R> replies) {
        try {
            for (Q piece : pieces) {
                if (!call.write(piece)) {
                    break;
                }
            }
            call.halfClose();
            for (R reply = call.read(); reply != null; reply = call.read()) {
                replies.accept(reply);
            }
        } catch (StatusException e) {
            throw e.getStatus().asRuntimeException(e.getTrailers());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Status.CANCELLED.withDescription("the thread was interrupted").asRuntimeException();
        } finally {
            call.cancel("the caller has gone", null);
        }
    }

    /** The roles and options, and then each column's parts. They are made as they are sent. */
    static Iterable<AnalyzeRequest> pieces(AnalyzeRequest request) {
        return request.getSerializedSize() <= PIECE_BYTES
                ? List.of(request)
                : Iterables.concat(
                        List.of(request.toBuilder().clearTable().clearBridge().build()),
                        pieces(request.getTable(), AnalyzeRequest.Builder::setTable),
                        pieces(request.getBridge(), AnalyzeRequest.Builder::setBridge));
    }

    private static Iterable<AnalyzeRequest> pieces(
            Table table, BiFunction<AnalyzeRequest.Builder, Table, AnalyzeRequest.Builder> field) {
        List<Column> columns = table.getColumnsList();
        if (columns.stream().map(Column::getName).distinct().count() < columns.size()) {
            // The server would take them for one.
            throw Status.INVALID_ARGUMENT
                    .withDescription("two columns have one name")
                    .asRuntimeException();
        }
        return Iterables.transform(
                Iterables.concat(Lists.transform(columns, Upload::parts)),
                part -> field.apply(
                                AnalyzeRequest.newBuilder(),
                                Table.newBuilder().addColumns(part).build())
                        .build());
    }

    private static Iterable<Column> parts(Column column) {
        if (column.getSerializedSize() <= PIECE_BYTES) {
            return List.of(column);
        }
        Categories categories = column.getCategories();
        int rows = Math.max(categories.getCodesCount(), column.getNumbers().getValuesCount());
        BitSet missing = new BitSet();
        for (int row : column.getMissingRowsList()) {
            if (row < 0 || row >= rows) {
                throw Status.INVALID_ARGUMENT
                        .withDescription("missing_rows lists a row that its column lacks")
                        .asRuntimeException();
            }
            missing.set(row);
        }
        int longest = categories.getLabelsList().stream()
                .mapToInt(CodedOutputStream::computeStringSizeNoTag)
                .max()
                .orElse(0);
        int step = categories.getLabelsCount() * (long) longest < PIECE_BYTES / 4
                ? NUMBERS
                : Math.max(1, PIECE_BYTES / (16 + longest));
        // The labels go first, with no rows, so that they keep their order.
        return Iterables.concat(
                Lists.transform(
                        Lists.partition(categories.getLabelsList(), LABELS),
                        labels -> Column.newBuilder()
                                .setName(column.getName())
                                .setCategories(Categories.newBuilder().addAllLabels(labels))
                                .build()),
                Lists.transform(
                        IntStream.iterate(0, from -> from < rows, from -> from + step)
                                .boxed()
                                .toList(),
                        from -> slice(column, missing, from, Math.min(rows, from + step))));
    }

    private static Column slice(Column column, BitSet missing, int from, int to) {
        Column.Builder part = Column.newBuilder().setName(column.getName());
        missing.get(from, to).stream().forEach(part::addMissingRows);
        Categories all = column.getCategories();
        Map<Integer, Integer> own = new HashMap<>();
        for (int i = from; i < to; i++) {
            if (column.hasNumbers()) {
                part.getNumbersBuilder().addValues(column.getNumbers().getValues(i));
                continue;
            }
            int code = all.getCodes(i);
            if (code >= 0 && code < all.getLabelsCount() && own.putIfAbsent(code, own.size()) == null) {
                part.getCategoriesBuilder().addLabels(all.getLabels(code));
            }
            // A code without a label stays one, for the server to refuse.
            part.getCategoriesBuilder()
                    .addCodes(own.getOrDefault(code, code < 0 ? code : Math.max(code, all.getLabelsCount())));
        }
        return part.build();
    }
}
