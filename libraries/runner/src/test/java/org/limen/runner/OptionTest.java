package org.limen.runner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.limen.core.message.InvalidInput;
import org.limen.v1.Argument;
import org.limen.v1.Failure;
import org.limen.v1.Plan;
import org.limen.v1.RunOptions;

class OptionTest {
    private static final Path ROOT = Path.of("../..");

    private static Plan plan(Option option, String value, boolean log10) {
        return new Arguments("", Map.of(option, List.of(value), Option.LOG10, List.of(String.valueOf(log10)))).plan();
    }

    @Test
    void theGeneratedFilesAreUpToDate() throws IOException {
        for (Map.Entry<String, UnaryOperator<String>> generated :
                GeneratedFiles.all().entrySet()) {
            Path file = ROOT.resolve(generated.getKey());
            String wanted = generated.getValue().apply(Files.readString(file));
            if (System.getenv("LIMEN_GENERATE") != null) {
                Files.writeString(file, wanted);
            }
            assertThat(Files.readString(file))
                    .as("%s; run this test with LIMEN_GENERATE=true", generated.getKey())
                    .isEqualTo(wanted);
        }
    }

    @Test
    void everyFieldOfThePlanIsInTheCatalogue() {
        // The reader sets these itself, and the word "grid" among the values sets the last.
        assertThat(leaves("", Plan.getDescriptor())
                        .filter(field -> Option.ofField(field).isEmpty()))
                .containsExactlyInAnyOrder(
                        "file",
                        "roles.id",
                        "roles.competing",
                        "options.log10_markers",
                        "options.lower_limits.key",
                        "options.lower_limits.value",
                        "options.risk_at_grid");
        assertThat(leaves("run.", RunOptions.getDescriptor()))
                .allMatch(field -> Option.ofField(field).isPresent());
    }

    private static Stream<String> leaves(String prefix, Descriptor message) {
        return message.getFields().stream().flatMap(field -> {
            String path = prefix + field.getName();
            return field.getJavaType() != FieldDescriptor.JavaType.MESSAGE
                            || Stream.of(Option.values()).anyMatch(option -> option.field.equals(path))
                    ? Stream.of(path)
                    : leaves(path + ".", field.getMessageType());
        });
    }

    @Test
    void everyMarkerValueFollowsLog10() {
        assertThat(Stream.of(Option.values()).filter(option -> option.unit == Unit.MARKER))
                .isNotEmpty()
                .allSatisfy(option -> assertThat(Plans.options(plan(option, option.isList() ? "10,1000" : "10", true)))
                        .isEqualTo(Plans.options(plan(option, option.isList() ? "1,3" : "1", false))));
    }

    @Test
    void aFailureNamesItsOptionInTheCallersSpellingAndLeavesFileNamesAlone() {
        InvalidInput fault = InvalidInput.field(
                InvalidInput.Reason.MISSING_FIELD, "options.horizons", "{roles.time} of options.csv needs it");
        assertThat(Failures.of(fault, Spelling.FLAGS).getMessage())
                .isEqualTo("--horizon: --time of options.csv needs it");
        assertThat(Failures.of(fault, Spelling.ARGUMENTS))
                .returns("horizon", Failure::getOption)
                .returns("`horizon`: `time` of options.csv needs it", Failure::getMessage);
    }

    @Test
    void aPackagesValuesByColumnAreTheFlags() {
        Argument where = Argument.newBuilder()
                .setName("where")
                .setColumn("site")
                .addValues("A,1")
                .addValues("B")
                .build();
        assertThat(PackageArguments.read("", List.of(where)).plan().getOptions())
                .isEqualTo(plan(Option.WHERE, "site in \"A,1\",B", false).getOptions());
    }

    @Test
    void aBlankSwitchIsOffAndAnyOtherWordIsOfTheWrongType() {
        assertThat(plan(Option.COMMON_POPULATION, "", false).getOptions().getCommonPopulation())
                .isFalse();
        assertThatThrownBy(() -> plan(Option.COMMON_POPULATION, "1", false))
                .isInstanceOfSatisfying(
                        InvalidInput.class,
                        fault -> assertThat(fault.reason()).isEqualTo(InvalidInput.Reason.WRONG_TYPE));
    }

    @Test
    void aValueWithNoLogarithmIsBlamedOnItsOwnOption() {
        assertThatThrownBy(() -> Plans.options(plan(Option.AT, "0", true)))
                .isInstanceOfSatisfying(
                        InvalidInput.class,
                        fault -> assertThat(fault.fieldPath()).isEqualTo(Option.AT.field));
    }
}
