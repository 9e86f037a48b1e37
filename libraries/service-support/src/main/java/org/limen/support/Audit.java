package org.limen.support;

import com.google.common.collect.ImmutableMap;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.grpc.Context;
import java.util.LinkedHashMap;
import java.util.Map;
import org.limen.core.message.Text;
import org.limen.v1.Job;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** The record of who did what with which data. It holds no value, label or column name. */
public final class Audit {
    /** A call that is not audited has one that is never written. */
    public static final Context.Key<Audit> OF_CALL = Context.keyWithDefault("audit", new Audit(""));

    private static final Logger LOG = LoggerFactory.getLogger("limen.audit");

    private final String action;
    private final Map<String, String> fields = new LinkedHashMap<>();

    public Audit(String action) {
        this.action = action;
    }

    /** An empty value is left out. */
    @CanIgnoreReturnValue
    public synchronized Audit with(String name, String value) {
        if (!action.isEmpty() && !value.isEmpty()) {
            fields.put(name, Text.printable(value));
        }
        return this;
    }

    @CanIgnoreReturnValue
    public Audit about(Job job) {
        return with("job", job.getId()).with("owner", job.getOwner()).with("data_digest", job.getDataDigest());
    }

    /** Logs what is known by now. */
    public synchronized void write(String outcome) {
        if (!action.isEmpty()) {
            MDC.setContextMap(ImmutableMap.<String, String>builder()
                    .put("action", action)
                    .putAll(fields)
                    .put("outcome", outcome)
                    .buildOrThrow());
            LOG.info("audit");
            MDC.clear();
        }
    }
}
