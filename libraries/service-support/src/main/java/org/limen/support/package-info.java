/** What every service needs alike at its gRPC edge: conversion, errors, limits and streaming. */
@NullMarked
package org.limen.support;

import org.jspecify.annotations.NullMarked;
