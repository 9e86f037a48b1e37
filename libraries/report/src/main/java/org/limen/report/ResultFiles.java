package org.limen.report;

import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.v1.AnalysisResult;
import org.limen.v1.ResultFile;

/** Writes and reads {@code result.json}. */
public final class ResultFiles {
    public static final int FORMAT_VERSION = 1;

    private static final long LARGEST = 128L << 20;

    private ResultFiles() {}

    public static String toJson(ResultFile file) {
        try {
            return JsonFormat.printer()
                            .preservingProtoFieldNames()
                            .alwaysPrintFieldsWithNoPresence()
                            .print(file) + "\n";
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException(e);
        }
    }

    public static ResultFile read(Path path) {
        String name = Text.quote(path.toString());
        try {
            InvalidInput.requireAtMost(name, Files.size(path), LARGEST, "bytes");
            return parse(path.toString(), Files.readString(path));
        } catch (NoSuchFileException e) {
            throw InvalidInput.of(InvalidInput.Reason.UNREADABLE_FILE, "there is no file " + name);
        } catch (IOException e) {
            throw damaged(path.toString());
        }
    }

    /** Reads the text of a file that messages call {@code source}. */
    public static ResultFile parse(String source, String text) {
        String name = Text.quote(source);
        ResultFile.Builder file = ResultFile.newBuilder();
        try {
            JsonObject json = JsonParser.parseString(text).getAsJsonObject();
            // The version is read first, since a later one may not parse.
            int version =
                    json.has("format_version") ? json.get("format_version").getAsInt() : FORMAT_VERSION;
            if (version != FORMAT_VERSION) {
                throw InvalidInput.of(
                        InvalidInput.Reason.UNSUPPORTED_VERSION,
                        name + " has format version " + version + ", and this release reads version " + FORMAT_VERSION);
            }
            JsonFormat.parser().ignoringUnknownFields().merge(json.toString(), file);
        } catch (IOException
                | JsonParseException
                | IllegalStateException
                | NumberFormatException
                | UnsupportedOperationException e) {
            throw damaged(source);
        }
        if (file.getFormatVersion() != FORMAT_VERSION || !isWhole(file.getResult())) {
            throw damaged(source);
        }
        return file.build();
    }

    /** Whether the parts that the tables and figures index into each other agree. */
    private static boolean isWhole(AnalysisResult result) {
        return result.getCurvesCount() > 0
                && result.getBoundsList().stream()
                        .allMatch(bounds -> bounds.getCurvesCount() > 0
                                && bounds.getCurvesList().stream()
                                        .allMatch(curve -> curve.getLower().getPointsCount()
                                                        == bounds.getRobustnessCount()
                                                && curve.getUpper().getPointsCount() == bounds.getRobustnessCount()))
                && result.getShiftsList().stream()
                        .allMatch(curve ->
                                curve.getReachCount() == curve.getInference().getPointsCount())
                && result.getSummariesList().stream()
                        .allMatch(summaries -> summaries.getPeopleCount() > 0
                                && summaries.getPeopleList().stream()
                                        .allMatch(people -> people.getStatisticsCount() > 0))
                && result.getRatiosList().stream()
                        .allMatch(ratios ->
                                ratios.getBinsCount() > 0 && ratios.getRatiosCount() == ratios.getBinsCount() + 1)
                && result.getRiskAtList().stream()
                        .allMatch(curve -> curve.getInference().getPointsCount() > 0)
                && result.getSamplesList().stream()
                        .allMatch(sample -> sample.getDistributionsCount() > 0
                                && sample.getDistributionsList().stream()
                                        .allMatch(stratum ->
                                                stratum.getShareAboveCount() == sample.getDistributionGridCount()))
                && result.getCurvesList().stream()
                        .allMatch(curve -> curve.getInference().getPointsCount() > 0
                                && curve.getContrastsList().stream()
                                        .allMatch(contrast -> contrast.getPointsCount()
                                                == curve.getInference().getPointsCount())
                                && Target.of(curve).size()
                                        == Target.of(result.getCurves(0)).size()
                                && curve.getContrastsList().stream()
                                        .allMatch(contrast ->
                                                contrast.getMonotoneEfficacyCount() <= contrast.getPointsCount())
                                && result.getSamplesList().stream()
                                        .anyMatch(sample -> sample.getGroup().equals(curve.getGroup())
                                                && sample.getMarker().equals(curve.getMarker())));
    }

    public static InvalidInput damaged(String source) {
        return InvalidInput.of(
                InvalidInput.Reason.UNREADABLE_FILE,
                Text.quote(source) + " is not a whole result.json from 'limen analyze'");
    }
}
