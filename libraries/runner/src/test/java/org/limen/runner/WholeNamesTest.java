package org.limen.runner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.limen.files.ReadOptions;
import org.limen.v1.Argument;
import org.limen.v1.Filter;
import org.limen.v1.Plan;

class WholeNamesTest {
    private static final String BOX = "Illness (choice=Fever, confirmed)";

    private static Plan mended(Option option, String word) {
        return new WholeNames(List.of("Age, years", "sex", BOX))
                .mend(new Arguments("", Map.of(option, List.of(word))))
                .plan();
    }

    @Test
    void aDividedNameIsMendedWhereTheFileHasIt() {
        assertThat(mended(Option.COVARIATES, "sex,age, years," + BOX + ",other")
                        .getRoles()
                        .getCovariatesList())
                .containsExactly("sex", "age, years", BOX, "other");
        assertThat(mended(Option.WHERE, BOX + " in a,b").getOptions().getWhere(0))
                .returns(BOX, Filter::getColumn)
                .returns(2, Filter::getValuesCount);
        assertThat(ReadOptions.ByColumn.parse(
                                "",
                                mended(Option.MISSING, "Age, years=99,-1")
                                        .getReading()
                                        .getMissingList())
                        .entries())
                .containsExactly(Map.entry("Age, years", "99"), Map.entry("Age, years", "-1"));
    }

    @Property(tries = 300, seed = "1")
    void anyNamesSurviveThePackagesList(
            @ForAll @Size(min = 1, max = 4)
                    List<@Chars({'a', ',', '=', '"', ' '}) @StringLength(max = 6) String> middles) {
        List<String> names = middles.stream().map(middle -> "x" + middle + "y").toList();
        Argument given =
                Argument.newBuilder().setName("covariates").addAllValues(names).build();
        assertThat(PackageArguments.read("", List.of(given)).plan().getRoles().getCovariatesList())
                .isEqualTo(names);
    }
}
