package org.limen.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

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
            List.of("org.limen.nuisance..", "org.limen.targeting..", "org.limen.inference..");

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
    void onlyTheLearnersUseXgboost() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..nuisance.learn")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("ml.dmlc..")
                .check(CLASSES);
    }
}
