package org.limen.runner;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Message;
import java.util.List;
import java.util.Map;
import org.limen.core.message.InvalidInput;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.InferenceOptions;
import org.limen.v1.Roles;

/** An older server skips the fields that it does not know, and so would answer another question without a word. */
final class OlderServers {
    /** The last field of each message that a release knew. New fields only ever follow them. */
    private static final Map<String, Map<Descriptor, Integer>> LAST_FIELDS = Map.of(
            "0.1.0",
                    Map.of(
                            Roles.getDescriptor(),
                            7,
                            AnalysisOptions.getDescriptor(),
                            23,
                            InferenceOptions.getDescriptor(),
                            9),
            "0.2.0",
                    Map.of(
                            Roles.getDescriptor(),
                            12,
                            AnalysisOptions.getDescriptor(),
                            31,
                            InferenceOptions.getDescriptor(),
                            10));

    private OlderServers() {}

    /** Refuses the answer of a release that cannot have understood all of the request. */
    static void check(String release, AnalyzeRequest request) {
        Roles roles = request.getRoles();
        AnalysisOptions options = request.getOptions();
        Map<Descriptor, Integer> known = LAST_FIELDS.getOrDefault(release, Map.of());
        // Without this field a server only refuses more.
        for (Message part : List.of(roles.toBuilder().clearCategorical().build(), options, options.getInference())) {
            int last = known.getOrDefault(part.getDescriptorForType(), Integer.MAX_VALUE);
            if ((request.hasBridge() && !known.isEmpty())
                    || part.getAllFields().keySet().stream().anyMatch(field -> field.getNumber() > last)) {
                throw InvalidInput.field(
                        InvalidInput.Reason.UNSUPPORTED_VERSION,
                        Option.SERVER.field,
                        "it runs release " + release + ", which ignores part of this request");
            }
        }
    }
}
