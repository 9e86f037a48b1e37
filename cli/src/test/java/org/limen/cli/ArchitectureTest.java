package org.limen.cli;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.limen");
    private static final List<String> SERVICES =
            List.of("org.limen.nuisance..", "org.limen.targeting..", "org.limen.inference..", "org.limen.gateway..");

    @Test
    void servicesKnowEachOtherOnlyThroughTheContracts() {
        for (String service : SERVICES) {
            noClasses()
                    .that()
                    .resideOutsideOfPackages(service, "org.limen.cli..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(service)
                    .check(CLASSES);
        }
    }

    @Test
    void theStatisticsAndTheWorkflowArePlainJava() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "org.limen.core..",
                        "..nuisance.model",
                        "..nuisance.learn",
                        "..nuisance.fit",
                        "..targeting.tmle",
                        "..inference.stats",
                        "..inference.study",
                        "..inference.sampling",
                        "..inference.checks",
                        "..inference.workflow",
                        "..inference.estimand..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io.grpc..", "com.google.protobuf..", "io.micronaut..", "org.limen.v1..", "org.limen.support..")
                .check(CLASSES);
    }

    @Test
    void theGatewayAloneParsesFilesAndOpensNoneByName() {
        noClasses()
                .that()
                .resideInAnyPackage("org.limen.nuisance..", "org.limen.targeting..", "org.limen.inference..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.limen.files..", "org.limen.runner..")
                .check(CLASSES);
        noClasses()
                .that()
                .resideInAPackage("org.limen.gateway..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.nio\\.file\\..*|java\\.io\\.File.*|org\\.limen\\.runner\\.(Local.*|Clients)")
                .check(CLASSES);
    }

    @Test
    void onlyTheLearnersUseXgboost() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..nuisance.learn")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("ml.dmlc..")
                .check(CLASSES);
    }

    @Test
    void theInferenceServiceIsLayered() {
        List<String> layers = List.of("stats", "study", "sampling", "checks", "workflow", "estimand", "grpc");
        for (int k = 0; k < layers.size() - 1; k++) {
            noClasses()
                    .that()
                    .resideInAPackage("..inference." + layers.get(k) + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(layers.stream()
                            .skip(k + 1L)
                            .map(later -> "..inference." + later + "..")
                            .toArray(String[]::new))
                    .check(CLASSES);
        }
    }

    @Test
    void estimandsAndTheirViewsDoNotKnowEachOther() {
        slices().matching("..inference.estimand.(*)..")
                .should()
                .notDependOnEachOther()
                .ignoreDependency(
                        alwaysTrue(), resideInAnyPackage("..estimand.risk", "..estimand.marker", "..estimand.model"))
                .check(CLASSES);
        slices().matching("org.limen.report.(*)..")
                .should()
                .notDependOnEachOther()
                .ignoreDependency(alwaysTrue(), resideInAnyPackage("..report.table", "..report.figure"))
                .check(CLASSES);
    }

    @Test
    void theLibrariesKnowNoFront() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.limen.cli..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.limen.cli..")
                .check(CLASSES);
        noClasses()
                .that()
                .resideInAnyPackage("org.limen.files..", "org.limen.report..", "org.limen.runner..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("picocli..")
                .check(CLASSES);
    }
}
