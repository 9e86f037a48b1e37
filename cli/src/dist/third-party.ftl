The libraries in lib/, with the licences that their authors declare for them. Where a jar carries licence texts or
notices, they are in its META-INF folder. The jars of XGBoost4J and grpc-netty-shaded also hold code from
other projects, which their makers list.

<#list dependencyMap as entry>
<#assign part = entry.getKey()/>
${part.groupId}:${part.artifactId}:${part.version}
    ${entry.getValue()?join("; ")}
<#if part.url??>
    ${part.url}
</#if>
</#list>
