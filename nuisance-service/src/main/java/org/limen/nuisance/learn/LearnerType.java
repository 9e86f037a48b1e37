package org.limen.nuisance.learn;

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
