package dev.kindred.enumerator.physical;

import dev.kindred.costmodel.Work;
import java.util.List;

/// An operation, the rows expected of it, and the work expected of it apart from nested pipelines.
public record Step(Operation operation, double rows, List<Work> work) {}
