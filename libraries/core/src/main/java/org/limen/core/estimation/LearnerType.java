package org.limen.core.estimation;

/** The single learners. */
public enum LearnerType {
    MEAN,
    GLM,
    RIDGE,
    PRODUCTS,
    GAM,
    HAL,
    XGBOOST
}
