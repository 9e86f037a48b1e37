package org.limen.support;

import com.google.common.primitives.Longs;
import com.google.protobuf.Message;
import io.grpc.Metadata;
import io.grpc.stub.StreamObserver;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Categories;
import org.limen.v1.Column;
import org.limen.v1.Table;

/** Puts a request that came in pieces together again. */
public final class Pieces {
    public static final int MAX_BYTES = 4 << 20;

    /** A request's size, where it is known beforehand, so that one that is too large need not be sent. */
    public static final Metadata.Key<String> DECLARED_BYTES =
            Metadata.Key.of("limen-request-bytes", Metadata.ASCII_STRING_MARSHALLER);

    private Pieces() {}

    /** 0 if the headers do not say. */
    public static long declaredBytes(Metadata headers) {
        return Objects.requireNonNullElse(Longs.tryParse(String.valueOf(headers.get(DECLARED_BYTES))), 0L);
    }

    /** Merges a call's messages, and answers after the last. A server's gate has counted their bytes as they came. */
    public static <Q extends Message, R extends Message> StreamObserver<Q> answer(
            StreamObserver<R> observer, Q empty, BiConsumer<Q, Reply<R>> work) {
        return new StreamObserver<>() {
            private final Message.Builder merged = empty.newBuilderForType();

            @Override
            public void onNext(Q piece) {
                merged.mergeFrom(piece);
            }

            @Override
            public void onError(Throwable cancelled) {
                merged.clear();
            }

            @Override
            @SuppressWarnings("unchecked") // A message's builder builds its own type.
            public void onCompleted() {
                Reply.run(observer, reply -> work.accept((Q) merged.build(), reply));
            }
        };
    }

    /** Joins the columns of one name, end to end. */
    public static AnalyzeRequest joined(AnalyzeRequest pieces) {
        AnalyzeRequest.Builder whole = pieces.toBuilder().setTable(joined(pieces.getTable()));
        return (pieces.hasBridge() ? whole.setBridge(joined(pieces.getBridge())) : whole).build();
    }

    private static Table joined(Table pieces) {
        Map<String, List<Column>> byName = new LinkedHashMap<>();
        pieces.getColumnsList()
                .forEach(part -> byName.computeIfAbsent(part.getName(), name -> new ArrayList<>())
                        .add(part));
        Table.Builder table = Table.newBuilder();
        byName.values().forEach(parts -> table.addColumns(parts.size() == 1 ? parts.get(0) : joined(parts)));
        return table.build();
    }

    private static Column joined(List<Column> parts) {
        String name = parts.get(0).getName();
        Column.Builder column = Column.newBuilder().setName(name);
        Map<String, Integer> codes = new LinkedHashMap<>();
        int rows = 0;
        for (Column part : parts) {
            if (part.hasNumbers() ? column.hasCategories() : part.hasCategories() && column.hasNumbers()) {
                throw InvalidInput.column(
                        InvalidInput.Reason.WRONG_TYPE,
                        name,
                        "it holds numbers in one piece and categories in another");
            }
            int length = Tables.length(part);
            BitSet missing = new BitSet();
            for (int row : Vectors.indexes(
                    part.getMissingRowsList(), "table.columns[" + Text.quote(name) + "].missing_rows", length)) {
                missing.set(row);
                column.addMissingRows(rows + row);
            }
            if (part.hasNumbers()) {
                column.getNumbersBuilder().mergeFrom(part.getNumbers());
            } else if (part.hasCategories()) {
                append(part.getCategories(), missing, codes, column, rows);
            }
            rows += length;
        }
        if (column.hasCategories()) {
            column.getCategoriesBuilder().addAllLabels(codes.keySet());
        }
        return column.build();
    }

    private static void append(
            Categories part, BitSet missing, Map<String, Integer> codes, Column.Builder column, int before) {
        int[] recoded = part.getLabelsList().stream()
                .mapToInt(label -> codes.computeIfAbsent(label, added -> codes.size()))
                .toArray();
        Categories.Builder whole = column.getCategoriesBuilder();
        for (int i = 0; i < part.getCodesCount(); i++) {
            long code = Integer.toUnsignedLong(part.getCodes(i));
            if (!missing.get(i) && code >= recoded.length) {
                throw InvalidInput.cell(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        column.getName(),
                        before + i,
                        code + " is not the code of a label in its piece");
            }
            whole.addCodes(missing.get(i) ? 0 : recoded[(int) code]);
        }
    }
}
