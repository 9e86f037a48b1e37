# One image for all the services. From the project's root, after `mvn package`:
#   docker build -f deploy/Dockerfile -t limen:0.3.0 .
# XGBoost needs glibc and libgomp, so Alpine will not do.
FROM eclipse-temurin:17-jre-noble
RUN apt-get update && apt-get install -y --no-install-recommends libgomp1 && rm -rf /var/lib/apt/lists/*
COPY nuisance-service/target/lib /opt/limen/nuisance-service/lib
COPY nuisance-service/target/limen-nuisance-service.jar /opt/limen/nuisance-service/
COPY targeting-service/target/lib /opt/limen/targeting-service/lib
COPY targeting-service/target/limen-targeting-service.jar /opt/limen/targeting-service/
COPY inference-service/target/lib /opt/limen/inference-service/lib
COPY inference-service/target/limen-inference-service.jar /opt/limen/inference-service/
COPY gateway-service/target/lib /opt/limen/gateway-service/lib
COPY gateway-service/target/limen-gateway-service.jar /opt/limen/gateway-service/
USER 10001:10001
EXPOSE 50051 8080 9090
ENTRYPOINT ["java"]
