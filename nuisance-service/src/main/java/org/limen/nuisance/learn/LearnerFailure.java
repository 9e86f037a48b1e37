package org.limen.nuisance.learn;

/** A learner could not be fitted. The message is safe to show and holds no data. */
public final class LearnerFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean installation;

    LearnerFailure(String message) {
        this(message, false);
    }

    LearnerFailure(String message, boolean installation) {
        super(message);
        this.installation = installation;
    }

    /** Whether the machine is at fault, not the data. */
    public boolean isInstallation() {
        return installation;
    }
}
