package dev.kindred.enumerator.physical;

import java.util.List;
import dev.kindred.costmodel.Work;

/// An operation, the rows expected of it, and the work expected of it apart from nested pipelines.
public record Step(Operation operation, double rows, List<Work> work) {}
